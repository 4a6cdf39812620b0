import type { Html } from '../html.js';
import type { HtmlTag } from '../template.js';
import { type Choice, type Choices, type Group, readChoices, readSelection } from './choices.js';
import { fallbackField, type InputTags } from './input-tags.js';

/** Any other option is an attribute of the `<select>`. */
export interface SelectOptions {
  /** A first option, whose value is empty. */
  prompt?: string;
  /** What the form sends when nothing is chosen. */
  unselect?: string | number;
  [attribute: string]: unknown;
}

/** Any other option is an attribute of the `<fieldset>`. */
export interface ChoiceListOptions {
  legend?: unknown;
  /** What the form sends when nothing is chosen. */
  unselect?: string | number;
  /** Attributes for every input. */
  inputAttributes?: object;
  [attribute: string]: unknown;
}

/** `selection` is the chosen value, or a list of them. */
export interface ChoiceTags {
  /** With `multiple`, its name ends in `[]`. */
  select(name: string, selection: unknown, choices: Choices, options?: SelectOptions): Html;
  /** The inside of a `<select>` or a `<datalist>`. */
  options(selection: unknown, choices: Choices): Html;
  /** Its inputs' name ends in `[]`. */
  checkboxList(name: string, selection: unknown, choices: Choices, options?: ChoiceListOptions): Html;
  radioList(name: string, selection: unknown, choices: Choices, options?: ChoiceListOptions): Html;
}

function singleName(name: string): string {
  return name?.replace(/\[\]$/, '');
}

function listName(name: string): string {
  return name && `${singleName(name)}[]`;
}

export function choiceTags(html: HtmlTag, inputs: InputTags): ChoiceTags {
  const { attrs } = html;

  const options: ChoiceTags['options'] = (selection, choices) => {
    const chosen = readSelection(selection);
    const print = (item: Choice | Group): Html => {
      const { label, attributes } = item;
      if ('choices' in item)
        return html`<optgroup${attrs({ label }, attributes)}>${item.choices.map(print)}</optgroup>`;
      return html`<option${attrs({ value: item.value, selected: chosen.has(item.value) }, attributes)}>${label}</option>`;
    };
    return html`${readChoices(choices).map(print)}`;
  };

  const fieldset = (legend: unknown, attributes: object, content: Html[]): Html =>
    html`<fieldset${attrs(attributes)}>${legend == null ? '' : html`<legend>${legend}</legend>`}${content}</fieldset>`;

  const list =
    (type: 'checkbox' | 'radio'): ChoiceTags['radioList'] =>
    (name, selection, choices, given) => {
      const { legend, unselect, inputAttributes, ...attributes } = given ?? {};
      const chosen = readSelection(selection);
      const inputName = type === 'checkbox' ? listName(name) : name;
      const print = (item: Choice | Group): Html => {
        if ('choices' in item) return fieldset(item.label, item.attributes, item.choices.map(print));
        const own = attrs({ checked: chosen.has(item.value), form: attributes.form }, inputAttributes, item.attributes);
        return html`<label>${inputs.input(type, inputName, item.value, own)} ${item.label}</label>\n`;
      };
      const fallback = fallbackField(html, singleName(name), unselect, attributes);
      return html`${fallback}${fieldset(legend, attributes, readChoices(choices).map(print))}`;
    };

  return {
    select(name, selection, choices, given) {
      const { prompt, unselect, ...attributes } = given ?? {};
      const fallback = fallbackField(html, singleName(name), unselect, attributes);
      const own = attrs({ name: attributes.multiple ? listName(name) : name }, attributes);
      const first = prompt == null ? '' : html`<option value="">${prompt}</option>`;
      return html`${fallback}<select${own}>${first}${options(selection, choices)}</select>`;
    },
    options,
    checkboxList: list('checkbox'),
    radioList: list('radio'),
  };
}
