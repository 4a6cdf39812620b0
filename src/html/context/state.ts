import type { QuestionState } from './htmx-lexer.js';
import type { ScriptState } from './script-lexer.js';
import type { StyleState } from './style-lexer.js';
import type { TokenizerMode } from './tokenizer.js';
import type { UrlState } from './url-lexer.js';

/** `lost` is markup that readers may take in different ways, or that has too many readings to follow. */
export type Mode = TokenizerMode | 'rawText' | 'cdata' | 'lost';

/** The language of an attribute's value or of a raw-text element, and the position in it. */
export type Content =
  | ScriptState
  | StyleState
  | UrlState
  | QuestionState
  | { kind: 'plain' | 'trigger' | 'template' | 'unknown' }
  /** Text that only a check of the whole value makes safe. */
  | { kind: 'judged' }
  /** A value that decides how its element is read, as far as it is known. */
  | { kind: 'setting'; text: string }
  | { kind: 'srcdoc'; state: State };

/** How far the static text of a script's URL has gone towards settling its origin. An `opaque` one, as in `data:`, never is. */
export type Origin = 'start' | 'word' | 'scheme' | 'slash' | 'schemeSlash' | 'beforeHost' | 'host' | 'opaque' | 'fixed';

/**
 * All that a browser remembers at a point in the markup and that matters to escaping. It is plain data, and keeps as
 * little as it can, so that the paths through a template meet in few states.
 */
export interface State {
  mode: Mode;
  /** The open tag or raw-text element. Where a value continues the name, its static start. */
  element: string;
  closing: boolean;
  attribute: string;
  /** A value has continued the present name, or has printed `attributes` just before. */
  dynamic: false | 'name' | 'attributes';
  /** The `type` of an open script tag, or the `http-equiv` of a meta tag. */
  setting: string | null;
  content: Content;
  /** The last characters, if they may be the start of an entity or of something that ends this mode. */
  tail: string;
  /** In a script: 1 after `<!--`, and 2 after a `<script` that follows it. */
  hidden: 0 | 1 | 2;
  /** How a script or style is read inside SVG: `markup` once a tag has turned up in it. */
  embedded: false | 'text' | 'cdata' | 'markup';
  /** The open SVG and MathML elements; see foreign.ts. */
  foreign: string;
  /** The enclosing element whose content only some readers take for markup. */
  inside: string;
  /** Set in the URL of a script. */
  origin: Origin | null;
  /** No static text has followed a start tag after which browsers drop a line break, such as `<textarea>`. */
  dropsLineBreak: boolean;
}

/** Stands for a name or a setting that only the running template knows. */
export const UNKNOWN = '\0';

export const PLAIN: Content = { kind: 'plain' };

export const TEXT: Readonly<State> = {
  mode: 'text',
  element: '',
  closing: false,
  attribute: '',
  dynamic: false,
  setting: null,
  content: PLAIN,
  tail: '',
  hidden: 0,
  embedded: false,
  foreign: '',
  inside: '',
  origin: null,
  dropsLineBreak: false,
};

export const LOST: Readonly<State> = { ...TEXT, mode: 'lost' };

export function inValue({ mode }: State): boolean {
  return mode === 'doubleQuoted' || mode === 'singleQuoted' || mode === 'unquoted';
}
