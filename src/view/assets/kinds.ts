import { FLAG, PATH, STRING } from '../../core/kinds/common.js';
import { type Kind, kind, later, listOf, oneOf, required, shape, strict, union } from '../../core/kinds/kind.js';
import { isRouteValue } from '../../core/url-values.js';
import { type AssetBundle, POSITIONS } from './types.js';
import type { ViteOptions } from './vite/settings.js';

export const POSITION = oneOf(...POSITIONS, 'ready');

const NAME_OR_BUNDLE = later('a bundle or its name', () => BUNDLE_OR_NAME);

export const DEPENDS = listOf(required(NAME_OR_BUNDLE), 'a list of bundles or their names');

const FILES = listOf(union('a string or a route', STRING, kind('a route', isRouteValue)), 'a list of strings');

export const BUNDLE = shape({
  file: PATH,
  css: FILES,
  js: FILES,
  depends: DEPENDS,
  position: POSITION,
  module: FLAG,
} satisfies Record<keyof AssetBundle, Kind>);

export const VITE = strict(
  union(
    'true, or an object',
    FLAG,
    shape({ root: PATH, outDir: PATH, base: STRING, devServer: STRING } satisfies Record<keyof ViteOptions, Kind>),
  ),
);

export const BUNDLE_OR_NAME: Kind = union('a bundle or its name', STRING, BUNDLE);
