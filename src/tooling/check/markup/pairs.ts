import type { Flow, ScopeFlow } from '../../../html/context/flow.js';

/** A start, an end, or something that must stand between the two. */
export interface Mark {
  role: 'start' | 'end' | 'inside';
  /** Undefined matches any name. */
  name: string | undefined;
  at: number;
  /** A start that the end of whatever is round it closes too. */
  mayStayOpen?: boolean;
}

export interface Unpaired {
  unclosed: Mark[];
  stray: Mark[];
  /** An end, and the start inside it that is only closed later. */
  crossed: [end: Mark, inner: Mark][];
}

interface Open {
  mark: Mark;
  crossedBy?: Mark;
}

/** What is open on one path, outermost first. */
type Stack = readonly Open[];

/** Each conditional wrapper doubles the paths. Those with the least left open are the likeliest, and are kept. */
const MOST_PATHS = 32;
const MOST_STEPS = 2_000_000;

/**
 * Pairs starts with ends along every path through a template. Conditions may depend on each other in ways that cannot
 * be seen, so a mark is at fault only if it has a partner on no path at all.
 */
export function findUnpaired(root: Flow, marksOf: (flow: Flow) => readonly Mark[]): Unpaired {
  return new Pairing(marksOf).run(root);
}

class Pairing {
  private readonly met = new Set<Mark>();
  private readonly paired = new Set<Mark>();
  private readonly crossings = new Map<Mark, Mark>();
  private readonly jumps = new Map<ScopeFlow, Stack[]>();
  private steps = 0;

  constructor(private readonly marksOf: (flow: Flow) => readonly Mark[]) {}

  run(root: Flow): Unpaired {
    this.follow(root, [[]]);
    const alone = this.steps > MOST_STEPS ? [] : [...this.met].filter((mark) => !this.paired.has(mark));
    const starts = alone.filter(({ role, mayStayOpen }) => role === 'start' && !mayStayOpen);
    return {
      unclosed: starts.filter((mark) => !this.crossings.has(mark)),
      stray: alone.filter(({ role }) => role !== 'start'),
      crossed: starts.filter((mark) => this.crossings.has(mark)).map((mark) => [this.crossings.get(mark)!, mark]),
    };
  }

  private follow(flow: Flow, paths: Stack[]): Stack[] {
    if (paths.length === 0 || this.steps++ > MOST_STEPS) return paths;
    switch (flow.kind) {
      case 'sequence':
        return flow.steps.reduce((before, step) => this.follow(step, before), paths);
      case 'branch':
        return this.merge(flow.arms.flatMap((arm) => this.follow(arm, paths)));
      case 'loop': {
        // A second turn may close what the first opened.
        const once = this.merge([...paths, ...this.follow(flow.body, paths)]);
        return once.length === paths.length ? once : this.merge([...once, ...this.follow(flow.body, once)]);
      }
      case 'scope': {
        const jumped: Stack[] = [];
        this.jumps.set(flow, jumped);
        return this.merge([...this.follow(flow.body, paths), ...jumped]);
      }
      case 'jump':
        this.jumps.get(flow.to)?.push(...paths);
        return [];
      case 'stop':
        return [];
      case 'document':
        this.follow(flow.body, [[]]);
        return paths;
      default:
        return this.marksOf(flow).reduce((before, mark) => before.map((stack) => this.step(stack, mark)), paths);
    }
  }

  private step(stack: Stack, mark: Mark): Stack {
    this.met.add(mark);
    this.steps += stack.length;
    if (mark.role === 'start') {
      const top = stack.at(-1)?.mark;
      return [...(top?.mayStayOpen && top.name === mark.name ? stack.slice(0, -1) : stack), { mark }];
    }
    const index = stack.findLastIndex(({ mark: { name } }) => name === mark.name || !name || !mark.name);
    const partner = stack[index];
    if (partner === undefined) return stack;
    this.paired.add(mark);
    if (mark.role === 'inside') return stack;
    if (partner.crossedBy === undefined) this.paired.add(partner.mark);
    else this.crossings.set(partner.mark, partner.crossedBy);
    const inner = stack.slice(index + 1).filter((open) => !open.mark.mayStayOpen);
    return [...stack.slice(0, index), ...inner.map((open) => ({ crossedBy: mark, ...open }))];
  }

  private merge(paths: Stack[]): Stack[] {
    const unique = [...new Set(paths)];
    if (unique.length < 2) return unique;
    for (const stack of unique) this.steps += stack.length;
    const keyOf = (stack: Stack): string =>
      stack.map(({ mark, crossedBy }) => (crossedBy ? `${mark.at}x` : mark.at)).join();
    const distinct = new Map(unique.map((stack) => [keyOf(stack), stack]));
    const weight = (stack: Stack): number => stack.filter(({ mark }) => !mark.mayStayOpen).length;
    const kept = [...distinct.values()].sort((a, b) => weight(a) - weight(b));
    // If a start is open only on paths that are dropped, its end would seem stray, so nothing is reported.
    const stillOpen = new Set(kept.slice(0, MOST_PATHS).flatMap((stack) => stack.map(({ mark }) => mark)));
    for (const { mark } of kept.splice(MOST_PATHS).flat()) if (!stillOpen.has(mark)) this.steps = Infinity;
    return kept;
  }
}
