import { ANY, CONDITION, NUMBER, OBJECT, SCALAR, STRING, STRINGS, withMethod } from '../../core/kinds/common.js';
import {
  type Kind,
  type Kinds,
  kind,
  listOf,
  mapOf,
  oneOf,
  required,
  shape,
  strict,
  union,
} from '../../core/kinds/kind.js';
import { Signature, signatures } from '../../core/kinds/signature.js';
import { Html } from '../../html/html.js';
import { URL_PARAMS } from '../routing/signatures.js';

const NULL = oneOf(null);
const NAME = required(STRING);

/** The response is made after the call has returned, and would fail on anything else then. */
function needed(given: Kind): Kind {
  return strict(required(given));
}

const TARGET = union(
  'a URL, [route, params], or { route, params }',
  STRING,
  kind('a URL', (value) => value instanceof URL),
  listOf(union('a route, or its parameters', STRING, OBJECT, NULL)),
  shape({ route: required(STRING), params: URL_PARAMS, anchor: SCALAR }),
);

const FILE_NAME = strict(union('a string', STRING, NULL));
const BYTES = kind(
  'a string, a Buffer or Html',
  (value) => typeof value === 'string' || ArrayBuffer.isView(value) || value instanceof Html,
);

/** An unknown option is refused when the file is sent, so it needs no warning here. */
function downloadOptions(own: Kinds = {}): Kind {
  return shape({ mimeType: STRING, inline: CONDITION, ...own }, ANY);
}

export const REDIRECTS = {
  // Parameters in place of the status are refused later, with their own advice.
  redirect: { to: needed(TARGET), 'statusCode?': union('a number', NUMBER, OBJECT) },
  refresh: { 'anchor?': strict(STRING) },
};

export const RESPONSE_SIGNATURES = signatures('response', {
  ...REDIRECTS,
  sendFile: { path: needed(STRING), 'name?': FILE_NAME, 'options?': downloadOptions({ root: strict(STRING) }) },
  sendContentAsFile: { content: needed(BYTES), 'name?': FILE_NAME, 'options?': downloadOptions() },
  sendStreamAsFile: {
    stream: needed(union('a readable stream', withMethod('on'))),
    'name?': FILE_NAME,
    'options?': downloadOptions({
      size: strict(kind('a number of bytes', (value) => Number.isFinite(Number(value)))),
    }),
  },
  xSendFile: {
    path: needed(STRING),
    'name?': FILE_NAME,
    'options?': downloadOptions({ xHeader: strict(union('a string', STRING, NULL)) }),
  },
  send: {},
});

const HEADER_VALUE = required(kind('text', (value) => value !== null && SCALAR.fits(value, 0)));

const HEADER_VALUES = required(
  union(
    'text, or a list',
    kind('text', (value) => typeof value !== 'object' && SCALAR.fits(value, 0)),
    listOf(HEADER_VALUE),
  ),
);

/** The rest is checked when the response is sent. */
export const NEW_RESPONSE = new Signature('new Response', {
  'options?': shape({ headers: mapOf(HEADER_VALUES) }, ANY),
});

export const HEADER_SIGNATURES = signatures('headers', {
  get: { name: NAME },
  getAll: { name: NAME },
  has: { name: NAME },
  set: { name: NAME, value: HEADER_VALUES },
  add: { name: NAME, value: HEADER_VALUE },
  remove: { name: NAME },
});

const COOKIE = shape({
  maxAge: kind('a whole number of seconds', Number.isInteger),
  expires: kind('a Date', (value) => value instanceof Date && !Number.isNaN(value.getTime())),
  domain: STRING,
  path: STRING,
  httpOnly: CONDITION,
  secure: CONDITION,
  sameSite: kind(
    '"lax", "strict" or "none"',
    (value) => typeof value === 'boolean' || (typeof value === 'string' && /^(?:lax|strict|none)$/i.test(value)),
  ),
  partitioned: CONDITION,
  signed: CONDITION,
});

export const COOKIE_SIGNATURES = signatures('cookies', {
  set: { name: NAME, value: required(SCALAR), 'options?': COOKIE },
  remove: { name: NAME, 'options?': COOKIE },
});

export const REQUEST_SIGNATURES = signatures('request', {
  signedCookie: { name: NAME },
  preferredType: { types: required(STRINGS) },
  preferredLanguage: { languages: required(STRINGS) },
  files: { 'field?': STRING },
  file: { 'field?': STRING },
});
