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

/** One call of `slot`. */
export interface Fill {
  name: Literal;
  mayHaveProps: boolean;
  /** Whether the slot is sure to be filled already when this call runs. */
  isRepeat: boolean;
  /** Its body, if that is a function with a parameter. */
  scopedBody: Span | undefined;
}

/** What a call gives a widget between its start and its end. */
export interface WidgetBody {
  /** Stands for the call as a whole. */
  start: Literal;
  fills: Fill[];
  /** Whether there may be slots besides these. */
  open: boolean;
  hasText: boolean;
  /** Whether the template keeps the widget, as `as` does. */
  isHeld: boolean;
}

/** Stands for what is computed, in the pattern of a name. */
export const ANY_PART = '\0';

/** A place where a template or a class names something. */
export interface Reference {
  /** `render` is `this.render`; `page` is a controller's, when it brings the layout with it. */
  kind: 'include' | 'layout' | 'render' | 'page' | 'widget' | 'route' | 'asset' | 'bundle' | 'entry';
  source: Source;
  /** Each name that it may give. A name that is computed is left out. */
  names: Literal[];
  /** The names that it may give besides, which cannot be followed. */
  patterns?: string[];
  /** The names of views among a widget's props, such as `itemView`. */
  viewProps?: Literal[];
  data: Passed;
  skins?: Literal[];
  /** The keys of a widget's `parts` prop. */
  parts?: Literal[];
  /** Whether a widget is written as a tag. */
  isTag?: boolean;
  /** A widget's body, where it can be told. */
  body?: WidgetBody;
  /** It stands in a `try`, so its author may expect it to fail. */
  isTried?: boolean;
}
