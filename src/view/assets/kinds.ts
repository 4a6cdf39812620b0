import { FLAG, PATH, STRING, STRINGS } from '../../core/kinds/common.js';
import { type Kind, later, listOf, oneOf, required, shape, union } from '../../core/kinds/kind.js';
import { type AssetBundle, POSITIONS } from './types.js';

export const POSITION = oneOf(...POSITIONS, 'ready');

const NAME_OR_BUNDLE = later('a bundle or its name', () => BUNDLE_OR_NAME);

export const DEPENDS = listOf(required(NAME_OR_BUNDLE), 'a list of bundles or their names');

export const BUNDLE = shape({
  file: PATH,
  css: STRINGS,
  js: STRINGS,
  depends: DEPENDS,
  position: POSITION,
  module: FLAG,
} satisfies Record<keyof AssetBundle, Kind>);

export const BUNDLE_OR_NAME: Kind = union('a bundle or its name', STRING, BUNDLE);
