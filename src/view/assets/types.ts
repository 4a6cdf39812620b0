import type { RouteValue } from '../../core/url-values.js';
import type { Html } from '../../html/html.js';

/** In the head, at the start or the end of the body, or at the end and run once the document is ready. */
export type ScriptPosition = 'head' | 'begin' | 'end' | 'ready';

/** Files that belong together. Each is a URL, a route, an `@alias/path`, or a path beside `file`, else under `public/`. */
export interface AssetBundle {
  /** `import.meta.url`, for a bundle whose files are beside its module. A widget's are beside its class. */
  file?: string | URL;
  css?: readonly (string | RouteValue)[];
  js?: readonly (string | RouteValue)[];
  /** Bundles that come before this one, or their names. */
  depends?: readonly (string | AssetBundle)[];
  /** Where the scripts go. The default is `end`. */
  position?: ScriptPosition;
  /** Whether the scripts are modules. By default, a file is one if it is TypeScript, or imports or exports. */
  module?: boolean;
}

export interface TagOptions {
  /** Of those with one key, only the last in the document is kept. Without a key, only exact repeats are dropped. */
  key?: string;
}

/** Any other option is an attribute of the tag. */
export interface FileOptions {
  depends?: AssetBundle['depends'];
  [attribute: string]: unknown;
}

export interface InlineOptions extends FileOptions, TagOptions {}

export interface ScriptOptions {
  position?: ScriptPosition;
  module?: boolean;
  /** Constants for an inline script to read, by name. They are escaped, so they may come from a visitor. */
  values?: Record<string, unknown>;
}

/** In the order that they are printed in at one position. An `import` is an entry of the page's import map. */
export const GROUPS = ['meta', 'import', 'link', 'cssFile', 'css', 'html', 'jsFile', 'js'] as const;

export const POSITIONS = ['head', 'begin', 'end'] as const;

/** One tag, ready to print. */
export interface Asset {
  key: string;
  group: (typeof GROUPS)[number];
  position: (typeof POSITIONS)[number];
  /** The tag up to where its nonce goes, and the rest. */
  open: Html;
  close: string;
  takesNonce: boolean;
  /** The keys of the assets that must come before it. */
  after: readonly string[];
}
