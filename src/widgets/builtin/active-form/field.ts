import { kebabCase } from '../../../core/names.js';
import { joinAttributes } from '../../../html/layer-attributes.js';
import { browserRules } from '../../../model/browser-rules.js';
import type { BrowserField } from '../../../model/checks.js';
import type { Model } from '../../../model/model.js';
import type { Widget } from '../../widget.js';
import { type Control, controlFor } from './control.js';
import type { FieldOptions } from './options.js';
import type { ShownModels } from './shown-models.js';

/** What the views `field` and `_input` get as `field`. */
export interface Field extends Control, Pick<FieldOptions, 'choices' | 'input'> {
  model: Model;
  attribute: string;
  /** Those of the input. */
  name: string;
  id: string;
  label: FieldOptions['label'];
  hint: FieldOptions['hint'];
  error: string | undefined;
  required: boolean;
  /** Whether it has several inputs, and so a legend in place of a label. */
  isGroup: boolean;
  needsScript: boolean;
  /** For the element round it all, which the script finds by its `data-field`. */
  attributes: object;
  inputAttributes: object;
  hintAttributes: object;
  errorAttributes: object;
}

/** What a field needs to know of its form. */
interface Form extends Pick<Widget, 'id' | 'context'> {
  clientValidation: boolean;
  ajaxValidation: boolean;
}

/** `path` is an attribute's name, with `[row]` before it in a tabular form. */
export function createField(form: Form, shown: ShownModels, model: Model, path: string, given: FieldOptions): Field {
  const [, row, attribute = ''] = /^(?:\[([^[\]]+)\])?([^]*)$/.exec(path)!;
  const { context } = form;
  const { hasServer } = context;
  const about = shown.describe(model, attribute, context);
  const [attributes, fieldAttributes] = [joinAttributes(given.attributes), joinAttributes(given.fieldAttributes)];
  const control = controlFor(about, { ...given, attributes });
  const { type } = control;

  // The script is served, so without a server there is none. A visitor could do nothing about a hidden field's error.
  const checksHere = hasServer && type !== 'hidden' && (given.clientValidation ?? form.clientValidation);
  const { needsServer, ...rules } = browserRules(about, checksHere);
  const wantsAjax = given.ajaxValidation ?? (form.ajaxValidation && needsServer);
  const ajax = hasServer && wantsAjax && type !== 'file' && type !== 'hidden';
  const ownId = attributes.id as string | undefined;
  const { prefix, name, id } = shown.add(model, attribute, { formId: form.id, row, id: ownId, ajax });
  const forBrowser: BrowserField = { prefix, attribute, id, ...rules, ajax };

  const label = given.label ?? about.label;
  const hint = given.hint ?? about.hint;
  const [error] = model.getErrors(attribute);
  const { required } = about;
  const isGroup = type === 'radioList' || type === 'checkboxList';
  const [hintId, errorId] = [`${id}--hint`, `${id}--error`];
  const invalid = error === undefined ? undefined : { 'aria-invalid': 'true' };
  const described = {
    role: type === 'radioList' ? 'radiogroup' : undefined,
    'aria-label': label === false ? about.label : undefined,
    'aria-describedby': hint ? `${hintId} ${errorId}` : errorId,
    'aria-required': required && type !== 'checkboxList' ? 'true' : undefined,
    ...(isGroup ? { inputAttributes: invalid } : invalid),
  };
  const classes = ['field', `field-${kebabCase(type)}`, required && 'required', error !== undefined && 'has-error'];

  return {
    ...control,
    ...{
      model,
      attribute,
      name,
      id,
      label,
      hint,
      error,
      required,
      isGroup,
      choices: given.choices,
      input: given.input,
    },
    needsScript: ajax || rules.rules.length > 0,
    attributes: {
      ...fieldAttributes,
      class: [classes, fieldAttributes.class],
      'data-field': hasServer ? JSON.stringify(forBrowser) : undefined,
    },
    inputAttributes: joinAttributes({ id }, type === 'hidden' ? {} : described, attributes),
    hintAttributes: { id: hintId, class: 'field-hint' },
    errorAttributes: { id: errorId, class: 'field-error', 'aria-live': 'polite' },
  };
}
