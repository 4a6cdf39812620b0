import { errors } from '../errors.js';
import { literalOf, type PropDocs } from './widget-docs.js';

/** What the name of a changed prop starts with in a URL. */
export const CHANGE = 'prop.';

/** A form's input for one prop of one example. */
export interface Control {
  name: string;
  type: 'text' | 'number' | 'select';
  /** For a `select`. The empty one leaves the prop out. */
  choices: Map<string, unknown>;
  /** The text that stands for the example's own value. */
  usual: string;
}

/** The inputs for the props that hold a string, a number, a boolean or one of some literals. */
export function controlsFor(props: PropDocs[], given: Record<string, unknown> = {}): Control[] {
  const undeclared = Object.keys(given).filter((name) => name !== 'skin' && !props.some((prop) => prop.name === name));
  return [...props, ...undeclared.map((name): PropDocs => ({ name }))].flatMap(({ name, type, value: initial }) => {
    const value = given[name] ?? initial ?? undefined;
    const isSimple = value === undefined || ['string', 'number', 'boolean'].includes(typeof value);
    const control = isSimple ? controlOf(type, value) : undefined;
    return control === undefined ? [] : { name, ...control };
  });
}

function controlOf(type: string | undefined, value: unknown): Omit<Control, 'name'> | undefined {
  const isVague = type === undefined || /^(?:unknown|any|\*)$/.test(type);
  // What takes anything is content, as a rule.
  const spelt = isVague ? (value === undefined && type === 'unknown' ? 'string' : typeof value) : type;
  const parts = (spelt.match(/'[^']*'|"[^"]*"|[^|\s](?:[^|]*[^|\s])?/g) ?? []).filter(
    (part) => !/^(?:undefined|null)$/.test(part),
  );
  const text = value === undefined ? '' : `${value as string}`;
  const choices = new Map<string, unknown>();
  if (parts.includes('string') && typeof value !== 'number' && typeof value !== 'boolean')
    return { type: 'text', choices, usual: text };
  if (parts.includes('number') && typeof value !== 'string' && typeof value !== 'boolean')
    return { type: 'number', choices, usual: text };

  const values = parts.flatMap((part) => (part === 'boolean' ? [true, false] : [literalOf(part)]));
  if (values.length === 0 || values.includes(undefined)) return undefined;
  // As JSON, the string "1" is not the number, and the empty string is not nothing.
  const keyOf = (each: unknown): string => (each === undefined ? '' : JSON.stringify(each));
  for (const each of values.includes(value) ? values : [value, ...values]) choices.set(keyOf(each), each);
  return { type: 'select', choices, usual: keyOf(value) };
}

/** The props that a URL changes. Its text becomes a string, a number or one of the choices, and is never code or markup. */
export function changesIn(query: URLSearchParams, controls: Control[]): Record<string, unknown> {
  const changes = controls.flatMap(({ name, type, choices, usual }): [string, unknown][] => {
    const text = query.get(CHANGE + name);
    // An input drops the line breaks of its value.
    if (text === null || text === usual.replace(/[\r\n]/g, '')) return [];
    if (type === 'text') return [[name, text]];
    if (text === '') return [[name, undefined]];
    const value = type === 'number' ? Number(text) : choices.get(text);
    if (type === 'number' ? Number.isFinite(value) && text.trim() !== '' : choices.has(text)) return [[name, value]];
    throw errors.MULLION_BAD_CONTROL(
      name,
      type === 'number' ? 'a number' : `one of ${[...choices.keys()].filter(Boolean).join(', ')}`,
    );
  });
  return Object.fromEntries(changes);
}
