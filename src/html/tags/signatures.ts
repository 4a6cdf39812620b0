import { CONDITION, CONTENT, ITERABLE, NOTHING, PROMISE, SCALAR, STRING } from '../../core/kinds/common.js';
import { type Kind, kind, type Kinds, later, listOf, mapOf, required, union } from '../../core/kinds/kind.js';
import { signatures } from '../../core/kinds/signature.js';
import { isPlainObject } from '../../core/plain-data.js';
import { ATTRIBUTES, URL_VALUE, withAttributes } from '../kinds.js';

const TEXT = union('text', SCALAR, PROMISE);
/** A list is looked into, but reading any other iterable could use it up. */
const OTHER_ITERABLE = kind('a list', (value) => !Array.isArray(value) && ITERABLE.fits(value, 0));
const ITEMS = required(union('a list', listOf(CONTENT), OTHER_ITERABLE));
const SELECTION = union('a value, or a list of values', SCALAR, listOf(SCALAR), OTHER_ITERABLE);
const NESTED_CHOICES = later('a list, a Map or an object', () => CHOICES);
const CHOICE = withAttributes({ value: SCALAR, label: CONTENT, choices: NESTED_CHOICES });

export const CHOICES: Kind = union(
  NESTED_CHOICES.expected,
  listOf(union('a value, or { value, label }', SCALAR, CHOICE)),
  OTHER_ITERABLE,
  mapOf(union('a label, or a group of choices', TEXT, NESTED_CHOICES)),
);

function options(fields: Kinds): Kind {
  return union('an object', withAttributes(fields), NOTHING);
}

const element = { content: CONTENT, 'attributes?': ATTRIBUTES };
const list = { items: ITEMS, 'attributes?': ATTRIBUTES };
const input = { name: TEXT, 'value?': CONTENT, 'attributes?': ATTRIBUTES };
const checkable = {
  name: TEXT,
  'checked?': CONDITION,
  'options?': options({ label: CONTENT, uncheck: TEXT, value: TEXT }),
};
const choosing = {
  name: union(
    'a string',
    STRING,
    kind('null', (value) => value === null),
  ),
  selection: SELECTION,
  choices: required(CHOICES),
};
const choiceList = {
  ...choosing,
  'options?': options({ legend: CONTENT, unselect: TEXT, inputAttributes: ATTRIBUTES }),
};

export const HTML_SIGNATURES = signatures('$html', {
  raw: { markup: CONTENT },
  attrs: { '...attributes': ATTRIBUTES },
  tag: { name: required(SCALAR), 'content?': CONTENT, 'attributes?': ATTRIBUTES },
  a: { content: CONTENT, 'url?': URL_VALUE, 'attributes?': ATTRIBUTES },
  mailto: { content: CONTENT, 'address?': STRING, 'attributes?': ATTRIBUTES },
  img: { url: URL_VALUE, 'attributes?': ATTRIBUTES },
  ul: list,
  ol: list,
  label: { content: CONTENT, 'inputId?': TEXT, 'attributes?': ATTRIBUTES },
  button: element,
  submitButton: element,
  resetButton: element,
  input: { type: TEXT, 'name?': TEXT, 'value?': CONTENT, 'attributes?': ATTRIBUTES },
  textInput: input,
  hiddenInput: input,
  passwordInput: input,
  // A form passes every input its value, which a file input cannot show.
  fileInput: { ...input, 'value?': kind('null, with the attributes after it', (value) => !isPlainObject(value)) },
  textarea: input,
  checkbox: checkable,
  radio: checkable,
  select: { ...choosing, 'options?': options({ prompt: CONTENT, unselect: TEXT }) },
  options: { selection: SELECTION, choices: required(CHOICES) },
  checkboxList: choiceList,
  radioList: choiceList,
});
