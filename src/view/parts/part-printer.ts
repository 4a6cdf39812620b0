import { Attributes, type AttributeSource, type Attrs } from '../../html/attributes.js';
import { StaticText } from '../../html/bytes/static-text.js';
import { startsWithSlash } from '../../html/bytes/utf8.js';
import type { ViewOutput } from '../../html/bytes/view-output.js';
import type { Html, Origin } from '../../html/html.js';
import type { Escaper, Report } from '../../html/output.js';
import type { EscapingRules } from '../../html/rules.js';
import type { PartSet } from './part-set.js';
import { type Element, isBlank, sourcesOf, type States } from './part-sources.js';

/*
 * How `<li<%= $part('item', { class: 'own', title }, { current }) %>>` is printed.
 *
 * The compiler can see the part's name, the attributes' names, the values that are literals, and the states' names. So
 * the merging is done once for each theme's `PartSet` and each combination of states, and leaves a `Plan`: static text,
 * with a gap for each value that is only known when the view runs. A call with no gaps and no changing states is all
 * text, which `PartText` joins to the template's text round it.
 *
 * Whatever a plan cannot hold is merged afresh, as `$attrs` would: a call's own `parts` and `attributes`, and promises.
 */

/** What generated code passes as its frame. */
export interface PartFrame extends Origin {
  readonly parts: PartSet;
  readonly render: { readonly out: ViewOutput };
}

/** What the compiler knows of one call. */
export interface PartCall {
  name: string;
  /** The view's attributes. A value that is only known at run time is a `Gap`. */
  own: Record<string, unknown>;
  /** The states that are literals, and the names of the others, in the order of their bits. */
  states: States;
  changing: readonly string[];
  attrs: Attrs;
  rules: EscapingRules;
  escape: Escaper;
  report: Report;
}

/** Stands for one of the values that generated code passes. */
export class Gap {
  constructor(readonly index: number) {}
}

const NOTHING = new StaticText('');
const QUOTE = new StaticText('"');

function elementOf({ name, own, states, changing }: PartCall, bits: number, given: AttributeSource[]): Element {
  const now = Object.fromEntries(changing.map((state, index) => [state, (bits >> index) & 1]));
  return { name, own, states: { ...states, ...now }, given };
}

function printAfresh(call: PartCall, element: Element, frame: PartFrame): void {
  const attributes = call.attrs(...sourcesOf(element, frame.parts, call.attrs));
  frame.render.out.putEscaped(attributes, call.escape, call.report, frame);
}

/** Undefined if a value has to be waited for, or only a page can make it, as with a nonce or a route. */
function markupOf({ attrs, escape, report }: PartCall, sources: AttributeSource[]): string | undefined {
  const attributes = attrs(...sources) as Attributes;
  return attributes.waiting !== null || attributes.hasHoles() ? undefined : escape(attributes, report);
}

/** A template's text, with parts in it whose arguments are all literals. */
export class PartText {
  private readonly known = new WeakMap<PartSet, StaticText | null>();
  private lastParts: PartSet | undefined = undefined;
  private lastText = NOTHING;

  constructor(private readonly pieces: readonly (string | PartCall)[]) {}

  /** The text to write. If it is not static, this writes it, and returns an empty one. */
  of(frame: PartFrame): StaticText {
    return frame.parts === this.lastParts ? this.lastText : this.find(frame);
  }

  private find(frame: PartFrame): StaticText {
    const { parts } = frame;
    const isCalled = this.pieces.some((piece) => typeof piece !== 'string' && parts.callRules(piece.name).length > 0);
    const text = isCalled ? null : this.lasting(parts.lasting);
    if (text !== null) {
      // A call's parts may hold a visitor's data, which must not outlive the page.
      this.lastParts = parts.lasting;
      return (this.lastText = text);
    }
    for (const piece of this.pieces) {
      if (typeof piece === 'string') frame.render.out.write(piece);
      else printAfresh(piece, elementOf(piece, 0, []), frame);
    }
    return NOTHING;
  }

  private lasting(parts: PartSet): StaticText | null {
    if (!this.known.has(parts)) {
      const texts = this.pieces.map((piece) =>
        typeof piece === 'string' ? piece : markupOf(piece, sourcesOf(elementOf(piece, 0, []), parts, piece.attrs)),
      );
      this.known.set(parts, texts.includes(undefined) ? null : new StaticText(texts.join('')));
    }
    return this.known.get(parts)!;
  }
}

/** An attribute whose value is only known when the view runs. */
interface Step {
  index: number;
  /** The static text before it. */
  before: StaticText;
  /** That text, and then the attribute up to its value. */
  open: StaticText;
  /** Which strings are printed as they are, but for being escaped as text. */
  takes: 'every string' | 'a path' | undefined;
  /** The whole attribute, for any other value: its markup, or what only the page can make that of. */
  print: (value: unknown) => string | Html;
}

interface Plan {
  steps: Step[];
  end: StaticText;
}

/** Prints one call that has values or states which change. */
export class PartPrinter {
  /** By the states' bits. `null` is for a combination that has no plan. */
  private readonly known = new WeakMap<PartSet, (Plan | null | undefined)[]>();
  private lastParts: PartSet | undefined = undefined;
  private lastPlans: (Plan | null | undefined)[] = [];

  constructor(
    /** The template's text before the call. */
    private readonly before: string,
    private readonly call: PartCall,
  ) {}

  print(
    frame: PartFrame,
    values: unknown[] | undefined,
    bits: number,
    given?: AttributeSource,
    more?: AttributeSource,
  ): void {
    const { parts } = frame;
    const { out } = frame.render;
    const plan = (parts === this.lastParts ? this.lastPlans[bits] : undefined) ?? this.planFor(parts, bits);
    if (plan === null || !isBlank(given) || !isBlank(more) || (values !== undefined && !values.every(isSettled))) {
      out.write(this.before);
      const element = elementOf(this.call, bits, [given, more]);
      return printAfresh(this.call, { ...element, own: filled(this.call.own, values) }, frame);
    }
    for (const step of plan.steps) {
      const value = values![step.index];
      if (typeof value === 'string' && (step.takes === 'every string' || (step.takes && startsWithSlash(value)))) {
        out.print(step.open, value, frame);
        out.writeStatic(QUOTE);
      } else {
        out.writeStatic(step.before);
        if (value === undefined && step.takes !== undefined) continue;
        const printed = step.print(value);
        if (typeof printed === 'string') out.write(printed);
        else out.putEscaped(printed, this.call.escape, this.call.report, frame);
      }
    }
    out.writeStatic(plan.end);
  }

  private planFor(parts: PartSet, bits: number): Plan | null {
    if (parts.callRules(this.call.name).length > 0) return null;
    const { lasting } = parts;
    const plans = this.known.get(lasting) ?? this.known.set(lasting, []).get(lasting)!;
    this.lastParts = lasting;
    this.lastPlans = plans;
    if (plans[bits] === undefined) plans[bits] = makePlan(this.before, this.call, lasting, bits);
    return plans[bits];
  }
}

function isSettled(value: unknown): boolean {
  return typeof value !== 'object' || value === null || (Array.isArray(value) && value.every(isSettled));
}

function filled(own: Record<string, unknown>, values: unknown[] = []): Record<string, unknown> {
  const entries = Object.entries(own);
  return Object.fromEntries(entries.map(([name, value]) => [name, value instanceof Gap ? values[value.index] : value]));
}

function makePlan(before: string, call: PartCall, parts: PartSet, bits: number): Plan | null {
  const gaps = new Map<string, [name: string, gap: Gap]>();
  for (const [name, value] of Object.entries(call.own))
    if (value instanceof Gap) gaps.set(name.toLowerCase(), [name, value]);
  const rules = parts.themeRules(call.name);
  const isSet = (key: string): boolean => rules.some(({ overlay }) => overlay.attributes.has(key));
  // The script's table of states would depend on the value.
  if (typeof call.states.live === 'object' && [...gaps.keys()].some(isSet)) return null;

  // Any value does to hold a gap's place in the order.
  const element = elementOf(call, bits, []);
  const [own, ...others] = sourcesOf(
    { ...element, own: filled(call.own, Array(gaps.size).fill('x')) },
    parts,
    call.attrs,
  );
  const steps: Step[] = [];
  let text = before;
  for (const [key, merged] of Attributes.merge([own, ...others])) {
    const [name, gap] = gaps.get(key) ?? [];
    if (name === undefined) {
      const markup = markupOf(call, [{ [merged.name]: merged.value }]);
      if (markup === undefined) return null;
      text += markup;
      continue;
    }
    const isJoined = key === 'class' || key === 'style' || isSet(key);
    const type = isJoined ? undefined : call.rules.typeOf('', key);
    const print = (value: unknown): string | Html => {
      const one = Attributes.merge([{ [name]: value }, ...others]).get(key);
      const source = one && { [one.name]: one.value };
      return markupOf(call, [source]) ?? call.attrs(source);
    };
    steps.push({
      index: gap!.index,
      before: new StaticText(text),
      open: new StaticText(`${text} ${name}="`),
      takes: type === 'text' ? 'every string' : type === 'url' ? 'a path' : undefined,
      print: remembering(print),
    });
    text = '';
  }
  return { steps, end: new StaticText(text) };
}

/** Such values are mostly a few classes and flags, but may be a visitor's. */
const MOST_REMEMBERED = 32;
const LONGEST_REMEMBERED = 200;

function remembering(print: Step['print']): Step['print'] {
  const known = new Map<unknown, string>();
  return (value) => {
    const kept = known.get(value);
    if (kept !== undefined) return kept;
    const text = print(value);
    const isSmall = Object(value) !== value && typeof text === 'string' && text.length <= LONGEST_REMEMBERED;
    if (isSmall && known.size < MOST_REMEMBERED) known.set(value, text);
    return text;
  };
}
