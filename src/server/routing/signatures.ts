import { ANY, CONDITION, FALSE, NOTHING, SCALAR, STRING } from '../../core/kinds/common.js';
import { either, type Kind, kind, later, listOf, mapOf, required, shape, tuple, union } from '../../core/kinds/kind.js';
import { signatures } from '../../core/kinds/signature.js';
import { isPlainObject } from './params.js';

const NESTED = later('text, a list or an object', () => PARAM);
/** What has no text at all is refused when the URL is made. */
const LEAF = kind('a value', (value) => !Array.isArray(value) && !isPlainObject(value) && !Number.isNaN(value));
const PARAM: Kind = union(NESTED.expected, LEAF, listOf(NESTED), mapOf(NESTED));

export const URL_PARAMS = union('an object', mapOf(PARAM), NOTHING);
const ROUTE = union(
  'a route',
  STRING,
  tuple('[route, params]', STRING, () => [URL_PARAMS]),
);

const LANGUAGE = either(STRING, FALSE);

const options = {
  'options?': union(
    'an object',
    shape({ anchor: SCALAR, absolute: CONDITION, scheme: STRING, language: LANGUAGE }, ANY),
    NOTHING,
  ),
};

export const URL_SIGNATURES = signatures('$url', {
  '': { route: required(ROUTE), 'params?': URL_PARAMS, ...options },
  to: { 'path?': union('a path, or [route, params]', ROUTE), ...options },
  home: options,
  base: options,
  canonical: {},
  current: { 'changes?': URL_PARAMS, ...options },
  remember: { 'url?': union('a path, or [route, params]', ROUTE), 'name?': SCALAR },
  previous: { 'name?': SCALAR },
});
