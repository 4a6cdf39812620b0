import { BLANK } from '../built-string.js';
import type { Flow } from './flow.js';
import type { Graph, Leaf, Point } from './graph.js';

/** The search gives up after this many points, so that the work stays linear. */
const MOST_POINTS = 200;
const LONGEST_TEXT = 80;

/** Stands for the start or end of a document, and for what a search did not get to. */
const UNKNOWN_LEAF: Leaf = { kind: 'output', raw: true, at: 0 };

type Direction = 'before' | 'after';

/** What may be printed just before and just after each node of a template. */
export class Neighbours {
  private links: { points: Map<Flow, Point>; previous: Map<Point, Point[]> } | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly keptBreaks: ReadonlySet<Flow>,
  ) {}

  /** The node on one side, if every path to or from either of the two leads through the other. */
  only(node: Leaf, direction: Direction): Leaf | undefined {
    const [found, another] = this.find(node, direction);
    if (found === undefined || found === UNKNOWN_LEAF || another !== undefined) return undefined;
    return this.find(found, direction === 'before' ? 'after' : 'before').length === 1 ? found : undefined;
  }

  /**
   * The nearest characters on each path, with a `BLANK` for a value. With `pastIndentation`, text that is only spaces
   * is looked through.
   */
  text(node: Leaf, direction: Direction, pastIndentation = false): string[] {
    return this.find(node, direction, pastIndentation).map((leaf) => {
      if (leaf.kind === 'break') return '\n';
      // Each of those attributes brings its own space.
      if (leaf.kind !== 'text') return leaf.kind === 'output' && leaf.call === '$attrs' ? ' ' : BLANK;
      return direction === 'before' ? leaf.text.slice(-LONGEST_TEXT) : leaf.text.slice(0, LONGEST_TEXT);
    });
  }

  private find(node: Leaf, direction: Direction, pastIndentation = false): Leaf[] {
    const { points, previous } = (this.links ??= this.link());
    const onward = (point: Point): Point[] => (direction === 'after' ? point.next : (previous.get(point) ?? []));
    const found = new Set<Leaf>();
    const reached = new Set(onward(points.get(node)!).slice(0, MOST_POINTS + 1));
    for (const point of reached) {
      if (reached.size > MOST_POINTS) return [...found, UNKNOWN_LEAF, UNKNOWN_LEAF];
      const { leaf } = point;
      if (leaf !== undefined && this.prints(leaf, pastIndentation)) found.add(leaf);
      else if (onward(point).length === 0) found.add(UNKNOWN_LEAF);
      else for (const next of onward(point).slice(0, MOST_POINTS + 1)) reached.add(next);
    }
    return [...found];
  }

  private prints(leaf: Leaf, pastIndentation: boolean): boolean {
    if (leaf.kind === 'text') return pastIndentation ? /[^ \t]/.test(leaf.text) : leaf.text !== '';
    if (leaf.kind === 'break') return this.keptBreaks.has(leaf);
    return leaf.kind === 'output' || leaf.writes !== undefined;
  }

  private link(): NonNullable<Neighbours['links']> {
    const previous = new Map<Point, Point[]>();
    const reached = new Set([...this.graph.starts, ...this.graph.leaves]);
    for (const point of reached) {
      for (const next of point.next) {
        reached.add(next);
        if (!previous.get(next)?.push(point)) previous.set(next, [point]);
      }
    }
    return { points: new Map(this.graph.leaves.map((point) => [point.leaf!, point])), previous };
  }
}
