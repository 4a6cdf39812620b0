import type { Html } from '../html.js';
import type { HtmlTag } from '../template.js';
import { type Choice, type Choices, type Group, readChoices, readSelection } from './choices.js';
import { fallbackField, type InputTags, readOptions } from './input-tags.js';

/** Any other option is an attribute of the `<select>`. */
export interface SelectOptions {
  /** A first option, whose value is empty. */
  prompt?: string;
  /** What the form sends when nothing is chosen. */
  unselect?: string | number;
  /** For the hidden input that sends it. */
  hiddenAttributes?: object;
  /** For every `<option>`, and every `<optgroup>`. */
  optionAttributes?: object;
  groupAttributes?: object;
  [attribute: string]: unknown;
}

/** Any other option is an attribute of the `<fieldset>`. */
export interface ChoiceListOptions {
  legend?: unknown;
  /** What the form sends when nothing is chosen. */
  unselect?: string | number;
  /** For the hidden input that sends it. */
  hiddenAttributes?: object;
  /** For every input, the `<label>` round it, every `<legend>`, and the `<fieldset>` of every group of choices. */
  inputAttributes?: object;
  labelAttributes?: object;
  legendAttributes?: object;
  groupAttributes?: object;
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

  const options = (selection: unknown, choices: Choices, ofOptions?: object, ofGroups?: object): Html => {
    const chosen = readSelection(selection);
    const print = (item: Choice | Group): Html => {
      const { label, attributes } = item;
      if ('choices' in item)
        return html`<optgroup${attrs({ label }, ofGroups, attributes)}>${item.choices.map(print)}</optgroup>`;
      return html`<option${attrs({ value: item.value, selected: chosen.has(item.value) }, ofOptions, attributes)}>${label}</option>`;
    };
    return html`${readChoices(choices).map(print)}`;
  };

  const list =
    (type: 'checkbox' | 'radio'): ChoiceTags['radioList'] =>
    (name, selection, choices, given) => {
      const { legend, unselect, hiddenAttributes, ...others } = readOptions(given);
      const { inputAttributes, labelAttributes, legendAttributes, groupAttributes, ...attributes } = others;
      const fieldset = (title: unknown, own: Html, content: Html[]): Html =>
        html`<fieldset${own}>${title == null ? '' : html`<legend${attrs(legendAttributes)}>${title}</legend>`}${content}</fieldset>`;
      const ofLabel = attrs(labelAttributes);
      const chosen = readSelection(selection);
      const inputName = type === 'checkbox' ? listName(name) : name;
      const print = (item: Choice | Group): Html => {
        if ('choices' in item)
          return fieldset(item.label, attrs(groupAttributes, item.attributes), item.choices.map(print));
        const own = attrs({ checked: chosen.has(item.value), form: attributes.form }, inputAttributes, item.attributes);
        return html`<label${ofLabel}>${inputs.input(type, inputName, item.value, own)} ${item.label}</label>\n`;
      };
      const fallback = fallbackField(html, singleName(name), unselect, attributes, hiddenAttributes);
      return html`${fallback}${fieldset(legend, attrs(attributes), readChoices(choices).map(print))}`;
    };

  return {
    select(name, selection, choices, given) {
      const { prompt, unselect, hiddenAttributes, optionAttributes, groupAttributes, ...attributes } =
        readOptions(given);
      const fallback = fallbackField(html, singleName(name), unselect, attributes, hiddenAttributes);
      const own = attrs({ name: attributes.multiple ? listName(name) : name }, attributes);
      const first = prompt == null ? '' : html`<option value=""${attrs(optionAttributes)}>${prompt}</option>`;
      return html`${fallback}<select${own}>${first}${options(selection, choices, optionAttributes, groupAttributes)}</select>`;
    },
    options: (selection, choices) => options(selection, choices),
    checkboxList: list('checkbox'),
    radioList: list('radio'),
  };
}
