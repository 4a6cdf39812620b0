import { toText } from '../escape-text.js';
import { isRecord } from '../merge-attributes.js';
import { errors } from './errors.js';

/**
 * A list of values; a list of `{ value, label, ...attributes }` and of groups, `{ label, choices }`; or labels by
 * value, in a `Map` or an object, where a nested one is a group.
 */
export type Choices = Iterable<unknown> | Record<string, unknown>;

export interface Choice {
  value: string;
  label: unknown;
  attributes: object;
}

export interface Group {
  label: unknown;
  choices: (Choice | Group)[];
  attributes: object;
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

export function readChoices(choices: unknown): (Choice | Group)[] {
  if (choices instanceof Map) return Array.from(choices, fromEntry);
  if (isIterable(choices)) return Array.from(choices, fromItem);
  if (isRecord(choices)) return Object.entries(choices).map(fromEntry);
  throw errors.MULLION_BAD_CHOICES('must be a list, a Map or an object');
}

function fromEntry([key, label]: [unknown, unknown]): Choice | Group {
  if (isIterable(label) || isRecord(label)) return { label: toText(key), choices: readChoices(label), attributes: {} };
  return { value: toText(key), label, attributes: {} };
}

function fromItem(item: unknown): Choice | Group {
  if (!isRecord(item)) return { value: toText(item), label: item, attributes: {} };
  const { value, label = value, choices, ...attributes } = item;
  if (choices !== undefined) return { label, choices: readChoices(choices), attributes };
  if (value === undefined) throw errors.MULLION_BAD_CHOICES('hold an object with no "value"');
  return { value: toText(value), label, attributes };
}

/** The chosen values as a form would send them, so that 7 matches "7". */
export function readSelection(selection: unknown): Set<string> {
  if (selection == null) return new Set();
  return new Set(Array.from(isIterable(selection) ? selection : [selection], toText));
}
