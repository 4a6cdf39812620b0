import type { MullionError } from '../../core/errors.js';
import type { Escaper, Judge } from '../output.js';
import type { Form } from './forms.js';

/**
 * A template as the context analyser sees it: its static text, its outputs and the paths between them, without the
 * code. `at` is a position that means something to the caller, and comes back on errors.
 */
export type Flow =
  | TextFlow
  | OutputFlow
  | BreakFlow
  | ProbeFlow
  | { kind: 'sequence'; steps: Flow[] }
  /** Exactly one arm runs. */
  | { kind: 'branch'; arms: Flow[]; at: number }
  /** The body runs any number of times, or never. */
  | { kind: 'loop'; body: Flow; at: number }
  | ScopeFlow
  /** Continues after the enclosing scope `to`: a `break`, `continue` or `return`. */
  | { kind: 'jump'; to: ScopeFlow; at: number }
  /** Nothing follows on this path: a `throw`. */
  | { kind: 'stop' }
  /** Has an output of its own, so it starts and must end in text, and leaves the state round it alone. */
  | { kind: 'document'; body: Flow; at: number };

export interface TextFlow {
  kind: 'text';
  text: string;
  at: number;
}

export interface OutputFlow {
  kind: 'output';
  /** `<%~ %>` or `output()`. */
  raw: boolean;
  /** What the whole expression is a call of, if it has a plain name: `encodeURIComponent`, `JSON.stringify`, `$attrs`. */
  call?: string;
  /** The ways in which the expression can turn out, if the caller can see its source. */
  forms?: () => readonly Form[];
  /** Its author wrote no output tag. So where no value can stand, it is a mistake that prints nothing, and no error. */
  isImplied?: boolean;
  /** It stands in a `.ejs` view. */
  isEjs?: boolean;
  /** It is in a `.ejs` view, and its code puts a backslash before each quote. */
  addsBackslashes?: boolean;
  at: number;
}

/** Where a line break was trimmed. It is printed after all if it keeps two tokens, or two lines of a text view, apart. */
export interface BreakFlow {
  kind: 'break';
  /** Whether the line before it may print something. */
  endsLine: boolean;
  at: number;
}

/** Prints nothing; asks what the context is at this point. */
export interface ProbeFlow {
  kind: 'probe';
  /** Set for a call that prints values of its own. */
  writes?: 'escaped' | 'raw';
  at: number;
}

export interface ScopeFlow {
  kind: 'scope';
  body: Flow;
  at: number;
}

/** The points in a page where assets go. The end of a doctype is one, for a page that leaves out its optional tags. */
export type Landmark = 'doctype' | 'headEnd' | 'bodyStart' | 'bodyEnd';

/** One thing to do at run time. */
export type Step =
  | { kind: 'markup'; text: string }
  /**
   * Prints the output's value: as text, as it is, or through an escaper. Before that, `Output.keepLineBreak` is applied
   * to one that `mayBeFirst`, and one `inCodeTag`, among the attributes of a script or style, may rule out its nonce.
   * One that `hasIntegrity` is the URL of a file whose hash the tag gives.
   */
  | {
      kind: 'value';
      escape: 'text' | 'raw' | Escaper;
      mayBeFirst?: boolean;
      inCodeTag?: boolean;
      hasIntegrity?: boolean;
    }
  /** `Output.endLine`. */
  | { kind: 'endLine' }
  /** `Output.startContent`. */
  | { kind: 'contentStart' }
  /** `Output.putWebRoot`, in place of the text `@web/`. */
  | { kind: 'webRoot' }
  /** Where a script or style gets the page's nonce. */
  | { kind: 'nonce' }
  /** `Output.openGroup` and `Output.closeGroup`. A block is reported at `at`. */
  | { kind: 'open' }
  | { kind: 'close'; judge: Judge; at: number }
  | { kind: 'landmark'; name: Landmark };

export interface Plan {
  /** What to do for a piece of text, or for an output, whose steps hold exactly one `value`. */
  steps(node: TextFlow | OutputFlow | BreakFlow): Step[];
  /**
   * The context just before a node, in words fit for an error message. Two are equal when markup that was escaped for
   * one is safe in the other. Ordinary text is `text`.
   */
  context(node: OutputFlow | ProbeFlow): string;
  /** Whether what is printed at a node may be the start of a `<textarea>` or a `<pre>`. */
  mayBeFirst(node: ProbeFlow): boolean;
  /** Whether it is for a text view, which takes each value `asPlainText`. */
  isPlainText: boolean;
  /** What is probably not as its author meant, but can be printed safely. */
  mistakes: { error: MullionError; at: number }[];
}

/** `name.eta`, `name.xml.eta` and `name.txt.eta`. */
export type Syntax = 'html' | 'xml' | 'txt';

export interface EscapingOptions {
  /** URL schemes to allow beside the usual ones. */
  urlSchemes?: readonly string[];
  /** Attributes to treat as code, a URL or a style. A name may end in `*`. */
  attributeTypes?: Readonly<Record<string, 'script' | 'url' | 'style' | 'text'>>;
}
