import type { BreakFlow, Flow, OutputFlow, ProbeFlow, ScopeFlow, TextFlow } from './flow.js';

export type Leaf = TextFlow | OutputFlow | BreakFlow | ProbeFlow;

/** A point in a template, and the points that may come next. */
export interface Point {
  leaf?: Leaf;
  next: Point[];
  /** This is where a document ends. */
  last?: boolean;
}

export interface Graph {
  /** Where each document starts. */
  starts: Point[];
  /** The points that have a leaf, in the order of the source. */
  leaves: Point[];
}

/** Turns a flow's tree into paths. It does not recurse, since templates may nest to any depth. */
export function buildGraph(root: Flow): Graph {
  const graph: Graph = { starts: [], leaves: [] };
  const exits = new Map<ScopeFlow, Point>();
  const work: [flow: Flow, from: Point, to: Point][] = [];
  const add = (flow: Flow, to: Point): Point => {
    const from: Point = { next: [] };
    work.push([flow, from, to]);
    return from;
  };

  add(root.kind === 'document' ? root : { kind: 'document', body: root, at: 0 }, { next: [] });
  for (let item = work.pop(); item !== undefined; item = work.pop()) {
    const [flow, from, to] = item;
    switch (flow.kind) {
      case 'sequence':
        from.next = [flow.steps.reduceRight((next: Point, step) => add(step, next), to)];
        break;
      case 'branch':
        from.next = flow.arms.length === 0 ? [to] : flow.arms.toReversed().map((arm) => add(arm, to));
        break;
      case 'loop':
        from.next = [to, add(flow.body, from)];
        break;
      case 'scope':
        exits.set(flow, to);
        from.next = [add(flow.body, to)];
        break;
      case 'jump':
        from.next = [exits.get(flow.to) ?? to];
        break;
      case 'stop':
        break;
      case 'document':
        graph.starts.push(add(flow.body, { next: [], last: true }));
        from.next = [to];
        break;
      default:
        from.leaf = flow;
        from.next = [to];
        graph.leaves.push(from);
    }
  }
  return graph;
}
