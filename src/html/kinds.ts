import { CONTENT, DATA, NOTHING, orNothing, PROMISE, SCALAR } from '../core/kinds/common.js';
import { isObject, type Kind, kind, type Kinds, mapOf, shape, tuple, union } from '../core/kinds/kind.js';
import { isPlainObject } from '../core/plain-data.js';
import { Html } from './html.js';

const MARKUP = kind('Html', (value) => value instanceof Html);
const GROUP = union('an object', SCALAR, mapOf(DATA), PROMISE);

/** A route as a value. */
export const ROUTE = tuple(
  '[route, params]',
  kind('a route', (value) => typeof value === 'string'),
  () => [orNothing(mapOf(DATA))],
);

export const URL_VALUE = union('a URL, or [route, params]', SCALAR, ROUTE, PROMISE);

/** An object is printed as JSON, and a list as words. */
const TEXT_ATTRIBUTE = union(
  'text',
  CONTENT,
  mapOf(DATA),
  kind('an instance', (value) => isObject(value) && !isPlainObject(value)),
);

const KNOWN: Kinds = {
  class: DATA,
  style: DATA,
  data: union('an object', GROUP, ROUTE),
  aria: GROUP,
  ...Object.fromEntries(['href', 'src', 'action', 'formaction', 'poster', 'cite'].map((name) => [name, URL_VALUE])),
};

/** Handlers, `data-*` and the attributes of libraries may hold any JSON. */
function kindOf(name: string): Kind {
  return (Object.hasOwn(KNOWN, name) && KNOWN[name]) || (/^on|[^a-z]/.test(name) ? DATA : TEXT_ATTRIBUTE);
}

/** Options, where any other key is an attribute. */
export function withAttributes(options: Kinds, expected?: string): Kind {
  return shape(options, kindOf, expected);
}

/** An object of attributes, an earlier result of `$attrs`, or nothing. */
export const ATTRIBUTES = union('an object of attributes', MARKUP, withAttributes({}), NOTHING);
