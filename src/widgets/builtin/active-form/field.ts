import { kebabCase } from '../../../core/names.js';
import { merge } from '../../../core/plain-data.js';
import { joinAttributes } from '../../../html/layer-attributes.js';
import { browserRules } from '../../../model/browser-rules.js';
import type { BrowserField } from '../../../model/checks.js';
import type { Model } from '../../../model/model.js';
import type { Widget } from '../../widget.js';
import { type Control, controlFor } from './control.js';
import type { FieldOptions } from './options.js';
import type { ShownField, ShownModels } from './shown-models.js';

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
  /** Those of `attributes` and `inputAttributes` that came from the options, and so win over a theme's parts. */
  given: { field: object; input: object };
}

/** What a field needs to know of its form. */
interface Form extends Pick<Widget, 'context'> {
  clientValidation: boolean;
  ajaxValidation: boolean;
}

/** A field that its form knows of. */
export interface PlacedField {
  shown: ShownField;
  /** Its id may change once the form knows the order of its fields. */
  describe(): Field;
}

/** `path` is an attribute's name, with `[row]` before it in a tabular form. */
export function placeField(form: Form, all: ShownModels, model: Model, path: string, given: FieldOptions): PlacedField {
  const [, row, attribute = ''] = /^(?:\[([^[\]]+)\])?([^]*)$/.exec(path)!;
  const { context } = form;
  const { hasServer } = context;
  const about = all.describe(model, attribute, context);
  const [attributes, fieldAttributes] = [joinAttributes(given.attributes), joinAttributes(given.fieldAttributes)];
  const control = controlFor(about, { ...given, attributes });
  const { type } = control;

  // The script is served, so without a server there is none. A visitor could do nothing about a hidden field's error.
  const checksHere = hasServer && type !== 'hidden' && (given.clientValidation ?? form.clientValidation);
  const { needsServer, ...rules } = browserRules(about, checksHere);
  const wantsAjax = given.ajaxValidation ?? (form.ajaxValidation && needsServer);
  const ajax = hasServer && wantsAjax && type !== 'file' && type !== 'hidden';
  const fallback = type === 'checkbox' ? 'uncheck' : 'unselect';
  const isSentHere = !attributes.disabled && attributes.form == null && given.input === undefined;
  const sendsFallback = isSentHere && { ...control.options, ...attributes }[fallback] != null;
  const shown = all.add({ model, attribute, row, ownId: attributes.id as string | undefined, ajax, sendsFallback });

  const label = given.label ?? about.label;
  const hint = given.hint ?? about.hint;
  const [error] = model.getErrors(attribute);
  const { required } = about;
  const isGroup = type === 'radioList' || type === 'checkboxList';
  const invalid = error === undefined ? undefined : { 'aria-invalid': 'true' };
  const classes = ['field', `field-${kebabCase(type)}`, required && 'required', error !== undefined && 'has-error'];

  const describe = (): Field => {
    const { prefix, name, id } = shown;
    const forBrowser: BrowserField = { prefix, attribute, id, ...rules, ajax };
    const [hintId, errorId] = [`${id}--hint`, `${id}--error`];
    const described = {
      role: type === 'radioList' ? 'radiogroup' : undefined,
      'aria-label': label === false ? about.label : undefined,
      'aria-describedby': hint ? `${hintId} ${errorId}` : errorId,
      'aria-required': required && type !== 'checkboxList' ? 'true' : undefined,
      ...(isGroup ? { inputAttributes: invalid } : invalid),
    };
    const omitted = shown.omitsFallback ? { [fallback]: null } : undefined;
    return merge(control, {
      model,
      attribute,
      name,
      id,
      label,
      hint,
      error,
      required,
      isGroup,
      options: merge(control.options, omitted),
      choices: given.choices,
      input: given.input,
      needsScript: ajax || rules.rules.length > 0,
      attributes: merge(fieldAttributes, {
        class: [classes, fieldAttributes.class],
        'data-field': hasServer ? JSON.stringify(forBrowser) : undefined,
      }),
      inputAttributes: joinAttributes({ id }, type === 'hidden' ? {} : described, attributes, omitted),
      given: { field: fieldAttributes, input: merge(attributes, omitted) },
      hintAttributes: { id: hintId, class: 'field-hint' },
      errorAttributes: { id: errorId, class: 'field-error', 'aria-live': 'polite' },
    });
  };
  return { shown, describe };
}
