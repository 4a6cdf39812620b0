import { Attributes } from '../../html/attributes.js';
import { isRecord } from '../../html/merge-attributes.js';
import { Overlay } from '../../html/overlay.js';

/** What one key of `parts`, such as `item:current`, gives to its part. */
export interface Rule {
  /** It applies where all of these are true. */
  states: readonly string[];
  overlay: Overlay;
}

type Rules = ReadonlyMap<string, readonly Rule[]>;

const NONE: readonly Rule[] = [];

/** What is set for the parts of one widget or view. One that holds no call's parts lasts as long as its theme. */
export class PartSet {
  /** The same without the call's parts. What is worked out from it may be kept. */
  readonly lasting: PartSet;

  private constructor(
    private readonly themed: Rules,
    private readonly called?: Rules,
    lasting?: PartSet,
  ) {
    this.lasting = lasting ?? this;
  }

  static readonly EMPTY = new PartSet(new Map());

  /** Each layer is an object of parts, and a later one wins. */
  static of(layers: unknown[]): PartSet {
    const rules = readRules(layers);
    return rules.size === 0 ? PartSet.EMPTY : new PartSet(rules);
  }

  withCall(parts: unknown): PartSet {
    return new PartSet(this.themed, readRules([parts]), this.lasting);
  }

  /** Those of the site, the themes and the skin. */
  themeRules(name: string): readonly Rule[] {
    return this.themed.get(name) ?? NONE;
  }

  callRules(name: string): readonly Rule[] {
    return this.called?.get(name) ?? NONE;
  }
}

/** The attributes that a part's value stands for. Text or a list is short for `class`. */
export function attributesIn(value: unknown): Record<string, unknown> | undefined {
  if (typeof value === 'string' || Array.isArray(value)) return { class: value };
  if (value instanceof Attributes) return value.toObject();
  return isRecord(value) ? value : undefined;
}

function readRules(layers: unknown[]): Rules {
  const rules = new Map<string, Rule[]>();
  for (const layer of layers.filter(isRecord)) {
    const keys = Object.keys(layer).map((key) => key.split(':'));
    // Within a layer, a key with more states wins wherever it was written.
    for (const [name, ...states] of keys.sort((a, b) => a.length - b.length)) {
      const attributes = attributesIn(layer[[name, ...states].join(':')]);
      if (attributes === undefined) continue;
      rules.set(name!, [...(rules.get(name!) ?? []), { states, overlay: new Overlay(attributes) }]);
    }
  }
  return rules;
}
