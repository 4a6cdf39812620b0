import { isThenable } from '../../core/maybe-promise.js';
import { Attributes, type AttributeSource } from '../attributes.js';
import { toText } from '../escape-text.js';
import { Html } from '../html.js';
import type { HtmlTag } from '../template.js';

/** Any other option is an attribute of the input. */
export interface CheckOptions {
  /** Puts the input in a `<label>` with this content. */
  label?: unknown;
  /** What the form sends when it is not checked. */
  uncheck?: string | number;
  /** For the hidden input that sends it. */
  hiddenAttributes?: object;
  [attribute: string]: unknown;
}

type Name = string | null | undefined;

export interface InputTags {
  input(type: string, name?: Name, value?: unknown, attributes?: AttributeSource): Html;
  textInput(name: Name, value?: unknown, attributes?: AttributeSource): Html;
  hiddenInput(name: Name, value?: unknown, attributes?: AttributeSource): Html;
  passwordInput(name: Name, value?: unknown, attributes?: AttributeSource): Html;
  fileInput(name: Name, value?: null, attributes?: AttributeSource): Html;
  textarea(name: Name, value?: unknown, attributes?: AttributeSource): Html;
  /** Its value is `1` unless one is given. */
  checkbox(name: Name, checked?: unknown, options?: CheckOptions): Html;
  radio(name: Name, checked?: unknown, options?: CheckOptions): Html;
}

/** Options are attributes too, so the result of `$attrs` may stand for them. */
export function readOptions<Options extends object>(options: Options | undefined): Partial<Options> {
  return options instanceof Attributes ? (options.toObject() as Options) : (options ?? {});
}

/** A field's value is text whatever its type, where another attribute would vanish for `false`. */
function fieldValue(value: unknown): unknown {
  if (isThenable(value)) return value.then(fieldValue);
  return value == null || value instanceof Html ? value : toText(value);
}

/** The hidden field that a form sends in place of a control that sends nothing. */
export function fallbackField(
  html: HtmlTag,
  name: Name,
  value: unknown,
  control: Record<string, unknown>,
  attributes: AttributeSource,
): Html | '' {
  if (value == null) return '';
  const { disabled, form } = control;
  return html`<input${html.attrs({ type: 'hidden', name, value: fieldValue(value), disabled, form }, attributes)}>`;
}

export function inputTags(html: HtmlTag): InputTags {
  const { attrs } = html;
  const input: InputTags['input'] = (type, name, value, attributes) =>
    html`<input${attrs({ type, name, value: fieldValue(value) }, attributes)}>`;

  const checkable =
    (type: string): InputTags['checkbox'] =>
    (name, checked, options) => {
      const { label, uncheck, hiddenAttributes, value = 1, ...attributes } = readOptions(options);
      // A form sends "0" for a box that was not ticked, and it is often passed straight back.
      const control = input(type, name, value, { checked: Boolean(checked) && checked !== '0', ...attributes });
      const labelled = label == null ? control : html`<label>${control} ${label}</label>`;
      return html`${fallbackField(html, name, uncheck, attributes, hiddenAttributes)}${labelled}`;
    };

  return {
    input,
    textInput: (...rest) => input('text', ...rest),
    hiddenInput: (...rest) => input('hidden', ...rest),
    passwordInput: (...rest) => input('password', ...rest),
    fileInput: (name, _value, attributes) => input('file', name, null, attributes),
    // A browser drops the first line break, so without this one it would drop the value's own.
    textarea: (name, value, attributes) => html`<textarea${attrs({ name }, attributes)}>\n${value}</textarea>`,
    checkbox: checkable('checkbox'),
    radio: checkable('radio'),
  };
}
