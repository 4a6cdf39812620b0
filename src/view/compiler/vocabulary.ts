import type { SourcePoint } from '../rendering/template-error.js';

/** How a directive was called: `<% name() %>`, `<%= name() %>`, or for its value. */
export type Usage = 'statement' | 'output' | 'value';

/** The language of a template's tags. */
export type Dialect = 'eta' | 'ejs';

export type CodeElement = 'script' | 'style';

export interface TagAttribute {
  at: number;
  /** Whether its value is a `WrittenCode`. */
  isCode: boolean;
}

/** What the compiler knows about one call of a directive. */
export interface CallSite extends SourcePoint {
  readonly usage: Usage;
  /** Whether the result goes to the output as it is, so that the directive may write there itself. */
  readonly isPrinted: boolean;
  /** Whether a raw output tag prints the result. */
  readonly isRaw?: boolean;
  /** Set if the call stands in the code of such an element. */
  readonly within?: CodeElement;
  /** The keys of the second argument, if that is left out or is an object literal with plain keys. */
  readonly keys: readonly string[] | undefined;
  /** For a `<widget:…>` or `<slot:…>` tag, its attributes by name. */
  readonly attributes?: ReadonlyMap<string, TagAttribute>;
  /** Set if the last argument is a function literal: one that declares a parameter, only prints the caller's slots, or neither. */
  readonly body?: 'scoped' | 'forwarding' | 'plain';
}

export interface CompiledDirective {
  /** Whether its result is printed when the call stands as a statement. It is escaped for its place, unless `'raw'`. */
  readonly prints?: boolean | 'raw';
  /** It begins or ends a body, so it may stand only in text. */
  readonly movesOutput?: boolean;
  /** The names of its arguments, where `?` marks one that may be left out. Calls are checked against them. */
  readonly takes?: readonly string[];
  /** Whether a site may have its own use for the name, which then wins: a directive, a global or a function in the data. */
  readonly givesWay?: boolean;
  /** Makes the function for one call. Generated code passes it the template's frame, and then the call's arguments. */
  link(site: CallSite): (frame: never, ...args: never[]) => unknown;
}

/** The `$` names that a site may take for globals of its own. Mullion's own views keep them. */
export const GIVES_WAY = ['$part'];

/** The names that mean something in every template. */
export interface Vocabulary {
  /** The default is `eta`. */
  dialect?: Dialect;
  /** Set for a template that is included in the code of such an element, and so is code itself. */
  within?: CodeElement;
  /** By the name that they are called with: `include`, `this.widget`. */
  directives: ReadonlyMap<string, CompiledDirective>;
  /** The engine's `$` names. */
  variables: ReadonlyMap<string, unknown>;
  globals: ReadonlyMap<string, unknown>;
  /** Methods that a view's data may inherit from Mullion, which hide no global and are no optional data. */
  notData: ReadonlyMap<string, unknown>;
  /** Given the frame and a message's parameters, makes a body of each function among them. */
  withTagBodies: (frame: never, params: unknown) => unknown;
}
