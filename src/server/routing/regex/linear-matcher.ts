import type { AST } from '@eslint-community/regexpp';
import { isAtom, type Node } from './syntax.js';

/** Moves past one character, or checks an assertion. `ascii` keeps a character's verdict: 1 for yes, 2 for no. */
type Test = { kind: 'test'; regex: RegExp; ascii: Uint8Array | undefined; next: Step };
type Fork = { kind: 'fork'; id: number; next: Step; other: Step };
/** Notes where a capture starts or ends. */
type Mark = { kind: 'mark'; slot: number; next: Step };
type Step = Test | Fork | Mark | { kind: 'end' };
/** The marks passed so far, newest first. */
type Trail = { slot: number; at: number; before: Trail } | undefined;

/** A counted repeat is written out, and each match takes a bit for each fork and character. */
const MOST_STEPS = 10_000;

/**
 * Gives the captures that a RegExp would, but tries each fork at each position only once. With a RegExp, a pattern as
 * plain as `<a>-<b>-<c>.html` takes minutes to refuse a long path of hyphens.
 */
export class LinearMatcher {
  readonly #flags: string;
  readonly #start: Step;
  readonly #groups: AST.CapturingGroup[] = [];
  readonly #tests = new Map<string, Pick<Test, 'regex' | 'ascii'>>();
  #forks = 0;
  #steps = 0;

  constructor(regex: AST.Pattern, flags: string) {
    this.#flags = `${flags}y`;
    this.#start = this.#compile(regex, { kind: 'end' });
  }

  exec(text: string): (string | undefined)[] | null {
    const tried = new Uint8Array(((text.length + 1) * this.#forks + 7) >>> 3);
    const pending: { step: Step; at: number; trail: Trail }[] = [{ step: this.#start, at: 0, trail: undefined }];
    for (let thread = pending.pop(); thread; thread = pending.pop()) {
      let { step, at, trail } = thread;
      for (; at !== -1 && step.kind !== 'end'; step = step.next) {
        if (step.kind === 'test') {
          at = advance(step, text, at);
        } else if (step.kind === 'mark') {
          trail = { slot: step.slot, at, before: trail };
        } else {
          const bit = at * this.#forks + step.id;
          if (tried[bit >>> 3]! & (1 << (bit & 7))) break;
          tried[bit >>> 3]! |= 1 << (bit & 7);
          pending.push({ step: step.other, at, trail });
        }
      }
      if (step.kind === 'end' && at === text.length) return this.#captures(text, trail);
    }
    return null;
  }

  #captures(text: string, trail: Trail): (string | undefined)[] {
    const marks: number[] = [];
    for (; trail; trail = trail.before) marks[trail.slot] ??= trail.at;
    const captures: (string | undefined)[] = [text];
    // Compiling runs backwards, so the groups were numbered from the last.
    for (let slot = 2 * this.#groups.length - 2; slot >= 0; slot -= 2) {
      captures.push(marks[slot] === undefined ? undefined : text.slice(marks[slot], marks[slot + 1]));
    }
    return captures;
  }

  /** The first step of `node`, which leads on to `next`. */
  #compile(node: Node, next: Step): Step {
    if (++this.#steps > MOST_STEPS) throw new SyntaxError('its counted repeats are too large, so use + or *');
    switch (node.type) {
      case 'Alternative':
        return node.elements.reduceRight((after, element) => this.#compile(element, after), next);
      case 'Pattern':
      case 'Group':
        return this.#choice(node.alternatives, next);
      case 'CapturingGroup': {
        if (!this.#groups.includes(node)) this.#groups.push(node);
        const slot = 2 * this.#groups.indexOf(node);
        return { kind: 'mark', slot, next: this.#choice(node.alternatives, { kind: 'mark', slot: slot + 1, next }) };
      }
      case 'Quantifier':
        return this.#repeat(node, next);
      default: {
        const { regex, ascii } = this.#tests.get(node.raw) ?? {
          regex: new RegExp(node.raw, this.#flags),
          ascii: isAtom(node) ? new Uint8Array(128) : undefined,
        };
        this.#tests.set(node.raw, { regex, ascii });
        return { kind: 'test', regex, ascii, next };
      }
    }
  }

  #choice(alternatives: AST.Alternative[], next: Step): Step {
    return alternatives
      .toReversed()
      .map((alternative) => this.#compile(alternative, next))
      .reduce((other, preferred) => this.#fork(preferred, other));
  }

  #repeat({ element, min, max, greedy }: AST.Quantifier, next: Step): Step {
    let first = next;
    for (let count = max === Infinity ? 1 : max - min; count > 0; count--) {
      const fork = this.#fork(next, next);
      fork[greedy ? 'next' : 'other'] = this.#compile(element, max === Infinity ? fork : first);
      first = fork;
    }
    for (let count = min; count > 0; count--) first = this.#compile(element, first);
    return first;
  }

  #fork(next: Step, other: Step): Fork {
    return { kind: 'fork', id: this.#forks++, next, other };
  }
}

/** The position after the test, or -1 if it fails. */
function advance({ regex, ascii }: Test, text: string, at: number): number {
  const code = text.charCodeAt(at);
  if (ascii && code < 128) {
    if (ascii[code] === 0) ascii[code] = matchAt(regex, text, at) === -1 ? 2 : 1;
    return ascii[code] === 1 ? at + 1 : -1;
  }
  return matchAt(regex, text, at);
}

function matchAt(regex: RegExp, text: string, at: number): number {
  regex.lastIndex = at;
  return regex.test(text) ? regex.lastIndex : -1;
}
