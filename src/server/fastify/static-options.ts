import type { FastifyStaticOptions } from '@fastify/static';
import { ANY, FALSE, FLAG, FUNCTION, NAME, NUMBER, OBJECT, PATH, STRING, STRINGS } from '../../core/kinds/common.js';
import { either, type Kind, kind, listOf, oneOf, required, shape, strict, union } from '../../core/kinds/kind.js';

type Passed =
  | 'maxAge'
  | 'immutable'
  | 'cacheControl'
  | 'etag'
  | 'lastModified'
  | 'acceptRanges'
  | 'contentType'
  | 'preCompressed'
  | 'index'
  | 'extensions'
  | 'redirect'
  | 'list'
  | 'allowedPath'
  | 'setHeaders';

/** These are about the plugin's own routes and warnings, of which there are none here. */
type Needless = 'decorateReply' | 'wildcard' | 'schemaHide' | 'prefixAvoidTrailingSlash' | 'suppressWarning';

/** A folder to serve, with the options of @fastify/static. */
export interface StaticOptions extends Pick<FastifyStaticOptions, Passed | Needless> {
  /** A path from the site's folder, or an alias. Several are tried in order. It need not exist yet. */
  root: string | URL | readonly (string | URL)[];
  /** Where it is served, below the site's base URL. The default is `/`. */
  prefix?: string;
  /** A hidden file is a missing one either way. */
  dotfiles?: 'ignore' | 'deny';
}

const FOLDER = kind(PATH.expected, (value) => value instanceof URL || (typeof value === 'string' && value !== ''));
const DURATION = kind(
  'milliseconds, or a time such as "30d"',
  (value) => typeof value === 'string' && /^\d*\.?\d+ *(?:ms|[smhdwy][a-z]*)?$/i.test(value),
);
const PREFIX = kind(
  'a plain path, such as "/uploads"',
  (value) => typeof value === 'string' && !/[*:?#\\]|\/\/|(?:^|\/)\.\.?(?:\/|$)/.test(value),
);

export const STATIC_OPTION_KINDS = {
  root: strict(required(union('a folder, or a list of folders', FOLDER, listOf(required(FOLDER))))),
  prefix: strict(PREFIX),
  maxAge: union(DURATION.expected, NUMBER, DURATION),
  ...{ immutable: FLAG, cacheControl: FLAG, etag: FLAG, lastModified: FLAG, acceptRanges: FLAG, contentType: FLAG },
  ...{ preCompressed: FLAG, redirect: FLAG },
  index: strict(either(NAME, STRINGS, FALSE)),
  extensions: strict(either(STRING, STRINGS)),
  list: strict(either(FLAG, OBJECT)),
  allowedPath: strict(FUNCTION),
  setHeaders: strict(FUNCTION),
  dotfiles: { ...oneOf('ignore', 'deny'), expected: '"ignore", since no hidden file is ever served' },
  ...{ decorateReply: FLAG, wildcard: FLAG, schemaHide: FLAG, prefixAvoidTrailingSlash: FLAG, suppressWarning: FLAG },
} satisfies Record<keyof StaticOptions, Kind>;

const MOUNT = shape(STATIC_OPTION_KINDS, ANY, '{ root, prefix }');

export const STATIC = strict(union('a list of { root, prefix }', listOf(strict(required(MOUNT))), MOUNT));
