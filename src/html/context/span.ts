import type { AttributeType, JudgedType } from '../rules.js';
import type { Landmark } from './flow.js';

export type Fact =
  /** Static text follows a value with nothing between, or gives a value to a name that one built. */
  | 'glued'
  /** A static slash follows a leading one with only values between. */
  | 'slashAfterEmpty'
  /** Several values follow a leading slash. */
  | 'valuesAtRoot'
  /** A script's `type` is written out after its `$attrs`. */
  | 'typeFollows'
  /** A script or style has a nonce of its own, or a value could decide what it runs. */
  | 'noNonce'
  /** A script or link has an `integrity` hash. */
  | 'integrity'
  | 'tagName'
  | `attributeName ${AttributeType} ${string}`
  /** The value must be judged as a whole. */
  | `judge ${JudgedType}`;

/**
 * A name or an attribute's value, however many pieces and paths it is built from. What is learnt anywhere in it, even
 * after an output, decides how all of it is printed.
 */
export class Span {
  #parent: Span | null = null;
  #facts: Set<Fact> | null = null;
  #outputAt: number | undefined;

  get facts(): Set<Fact> {
    return (this.#root().#facts ??= new Set());
  }

  /** Where an escaped output in this span is, if there is one. */
  get outputAt(): number | undefined {
    return this.#root().#outputAt;
  }

  noteOutput(at: number): void {
    this.#root().#outputAt ??= at;
  }

  /** Makes one span of two, where paths meet. */
  join(other: Span): void {
    const [root, joined] = [this.#root(), other.#root()];
    if (root === joined) return;
    for (const fact of joined.#facts ?? []) root.facts.add(fact);
    root.#outputAt ??= joined.#outputAt;
    joined.#parent = root;
  }

  #root(): Span {
    let root = this.#parent;
    if (root === null) return this;
    while (root.#parent !== null) {
      const parent: Span = root.#parent;
      root.#parent = parent.#parent ?? parent;
      root = parent;
    }
    return (this.#parent = root);
  }
}

/** A point in static text where something may have to be added. `bare` is a value without quotes. */
export type Mark =
  | { offset: number; kind: 'start' | 'end' | 'bareStart' | 'bareEnd' | 'bareQuote' | 'nonce'; span: Span }
  | { offset: number; kind: Landmark | 'contentStart' | 'webRoot'; span?: undefined };

/** What goes along a path beside its state, without telling it from other paths. */
export interface Trail {
  span: Span | null;
  /** What a later attribute of the tag can change: a meta tag's `content`, a script's `$attrs`, or an asset's URL. */
  undecided: Span | null;
  /** The open script or style, from its name to its end tag. */
  code: Span | null;
  /** Where the markup last left text. */
  openedAt: number;
}
