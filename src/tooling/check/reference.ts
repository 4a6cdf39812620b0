import type { Source } from '../../view/compiler/source.js';

/** A string that stands in the source as it is. */
export interface Literal {
  text: string;
  at: number;
}

/** From one offset to another in the code that TypeScript sees: a class's file, or a template's script. */
export type Span = readonly [start: number, end: number];

/** The data or props of a call. */
export interface Passed {
  keys: Literal[];
  /** Whether there may be keys besides these. */
  open: boolean;
  span?: Span;
}

export const NO_DATA: Passed = { keys: [], open: false };
export const ANY_DATA: Passed = { keys: [], open: true };

/** A place where a template or a class names something. */
export interface Reference {
  /** `render` is `this.render`; `page` is a controller's, when it brings the layout with it. */
  kind: 'include' | 'layout' | 'render' | 'page' | 'widget' | 'route' | 'asset' | 'bundle';
  source: Source;
  /** Each name that it may give. A name that is computed is left out. */
  names: Literal[];
  data: Passed;
  skins?: Literal[];
  /** It stands in a `try`, so its author may expect it to fail. */
  isTried?: boolean;
}
