import type { Html } from '../../html/html.js';
import type { Usage } from '../compiler/vocabulary.js';
import type { Page } from '../page/page.js';

/** A function that templates can call, and that knows where it was called. */
export interface Directive {
  /** Whether its result is printed when the call stands as a statement. It is escaped for its place, unless `'raw'`. */
  prints?: boolean | 'raw';
  /** @internal It begins or ends a region, so it may stand only in text. */
  movesOutput?: boolean;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the arguments are whatever a template wrote
  run(call: DirectiveCall, ...args: any[]): unknown;
}

/** One call of a directive. */
export interface DirectiveCall {
  readonly usage: Usage;
  /** The calling view's data. */
  readonly data: Readonly<Record<string, unknown>>;
  /** The calling view's `this`. */
  readonly self: object | undefined;
  /** The page, as seen from the place of the call. */
  readonly page: Page;
  /** Runs a body, `() => { %>…<% }`, with an output of its own. If the body waits, so does the markup. */
  capture(body: unknown, ...args: unknown[]): Html;
  /** Renders another view, as `include` does. */
  include(name: string, data?: object): Html;
}
