import path from 'node:path';
import type { Html } from '../../html/html.js';
import { BUILT_IN_VIEWS } from '../../view/files/view-roots.js';
import { pathBelow } from '../../view/files/view-space.js';
import type { View } from '../../view/files/view.js';
import type { TracedPlace, Tracer } from '../../view/rendering/tracer.js';

export interface TraceNode {
  kind: 'view' | 'layout' | 'widget' | 'cache' | 'boundary' | 'slot';
  name: string;
  file?: string;
  /** Since the first of the page's nodes began. */
  start: number;
  /** In milliseconds, with all that is inside it. Undefined if it failed, or is still at work. */
  time?: number;
  outcome?: 'hit' | 'miss' | 'fallback';
  children: TraceNode[];
}

interface Traced {
  node: TraceNode;
  siblings: TraceNode[];
}

const MOST_NODES = 3_000;

function fileOf({ template: { source } }: View): string {
  const builtIn = path.isAbsolute(source.file) ? pathBelow(BUILT_IN_VIEWS, source.file) : undefined;
  return builtIn === undefined ? source.shownAs : `mullion/views/${builtIn}`;
}

/** The tree of what one request rendered. */
export class Trace implements Tracer {
  readonly roots: TraceNode[] = [];
  /** How many nodes there were past the limit. */
  dropped = 0;
  count = 0;
  // Weak, so that a trace does not keep its page.
  private readonly nodes = new WeakMap<TracedPlace, Traced>();
  private began: number | undefined;

  constructor(private readonly onFirst: () => void) {}

  begin(place: TracedPlace, view?: View): void {
    const { kind, name } = place.label ?? view!;
    this.add(place, { kind, name, file: view && fileOf(view) });
  }

  beginBody(place: TracedPlace, kind: 'boundary' | 'slot', name: string, writtenIn: View): void {
    this.add(place, { kind, name, file: fileOf(writtenIn) });
  }

  fallBack(place: TracedPlace): void {
    this.conclude(place, 'fallback');
  }

  lookUp(place: TracedPlace, key: string): void {
    const [own] = JSON.parse(key) as unknown[];
    const name = place.parent === undefined ? 'the whole page' : typeof own === 'string' ? own : JSON.stringify(own);
    this.add(place, { kind: 'cache', name, outcome: 'hit' });
  }

  miss(place: TracedPlace): void {
    this.conclude(place, 'miss');
  }

  end(place: TracedPlace, markup?: Html): void {
    const node = this.nodes.get(place)?.node;
    if (node === undefined) return;
    const stop = (): number => (node.time = this.now() - node.start);
    if (markup?.waiting) markup.waiting.then(stop, () => undefined);
    else stop();
  }

  private conclude(place: TracedPlace, outcome: TraceNode['outcome']): void {
    const node = this.nodes.get(place)?.node;
    if (node !== undefined) node.outcome = outcome;
  }

  private now(): number {
    return performance.now() - (this.began ??= performance.now());
  }

  private add(place: TracedPlace, facts: Omit<TraceNode, 'start' | 'children'>): void {
    if (this.count === 0) this.onFirst();
    if (this.count === MOST_NODES) return void this.dropped++;
    this.count++;
    const outer = this.nearest(place);
    // A layout runs after its view, and not inside it.
    const siblings = outer === undefined ? this.roots : facts.kind === 'layout' ? outer.siblings : outer.node.children;
    const node = { ...facts, start: this.now(), children: [] };
    siblings.push(node);
    this.nodes.set(place, { node, siblings });
  }

  private nearest(place: TracedPlace | undefined): Traced | undefined {
    return place && (this.nodes.get(place) ?? this.nearest(place.parent));
  }
}
