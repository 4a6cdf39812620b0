import { kebabCase } from '../../../core/names.js';
import { merge } from '../../../core/plain-data.js';
import { joinAttributes } from '../../../html/layer-attributes.js';
import { browserRules } from '../../../model/browser-rules.js';
import type { BrowserField } from '../../../model/checks.js';
import type { Model } from '../../../model/model.js';
import type { Widget } from '../../widget.js';
import { type Control, controlFor, isGroupType } from './control.js';
import type { FieldOptions, FieldType } from './options.js';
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

/** The ids of the label, the hint and the error that go with an input which stands alone. */
export interface Links extends Record<'label' | 'hint' | 'error', string | undefined> {
  /** Whether the label's `for` names another input. */
  sharesLabel: boolean;
}

/** A field that its form knows of. */
export interface PlacedField {
  shown: ShownField;
  type: FieldType;
  given: FieldOptions;
  /** Its id may change once the form knows the order of its fields. With `links`, it is an input that stands alone. */
  describe(links?: Links): Field;
}

/** `path` is an attribute's name, with `[row]` before it in a tabular form. */
export function readPath(path: string): [attribute: string, row: string | undefined] {
  const [, row, attribute = ''] = /^(?:\[([^[\]]+)\])?([^]*)$/.exec(path)!;
  return [attribute, row];
}

export function placeField(form: Form, all: ShownModels, model: Model, path: string, given: FieldOptions): PlacedField {
  const [attribute, row] = readPath(path);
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
  const isGroup = isGroupType(type);
  const invalid = error === undefined ? undefined : { 'aria-invalid': 'true' };
  const classes = ['field', `field-${kebabCase(type)}`, required && 'required', error !== undefined && 'has-error'];

  /** An input that stands alone has what the element round a whole field has otherwise. */
  const standAlone = (links: Links, forBrowser: BrowserField): object => {
    const own = {
      class: ['field-input', error !== undefined && 'has-error'],
      'data-field': hasServer ? JSON.stringify({ ...forBrowser, standsAlone: true }) : undefined,
    };
    if (type === 'hidden') return own;
    // Without any `label`, the author may have written a <label> by hand.
    const needsName = links.label === undefined && (isGroup ? !given.label : given.label !== undefined);
    return merge(own, {
      'aria-label': needsName ? (typeof label === 'string' ? label : about.label) : undefined,
      'aria-labelledby': isGroup || links.sharesLabel ? links.label : undefined,
    });
  };

  const describe = (links?: Links): Field => {
    const { prefix, name, id } = shown;
    const forBrowser: BrowserField = { prefix, attribute, id, ...rules, ajax };
    const [hintId, errorId] = [`${id}--hint`, `${id}--error`];
    const describers = links === undefined ? [hint ? hintId : undefined, errorId] : [links.hint, links.error];
    const described = {
      role: type === 'radioList' ? 'radiogroup' : undefined,
      'aria-label': label === false && links === undefined ? about.label : undefined,
      'aria-describedby': describers.filter(Boolean).join(' ') || undefined,
      'aria-required': required && type !== 'checkboxList' ? 'true' : undefined,
      ...(isGroup ? { inputAttributes: invalid } : invalid),
    };
    const alone = links && standAlone(links, forBrowser);
    const omitted = shown.omitsFallback ? { [fallback]: null } : undefined;
    return merge(control, {
      model,
      attribute,
      name,
      id,
      // A group prints it as its legend.
      label: links !== undefined && (links.label !== undefined || !given.label) ? false : label,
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
      inputAttributes: joinAttributes({ id }, type === 'hidden' ? {} : described, alone, attributes, omitted),
      given: { field: fieldAttributes, input: merge(attributes, omitted) },
      hintAttributes: { id: hintId, class: 'field-hint' },
      errorAttributes: { id: errorId, class: 'field-error', 'aria-live': 'polite' },
    });
  };
  return { shown, type, given, describe };
}
