import type { EscapingRules } from '../rules.js';
import { checkBudget } from './budget.js';
import type { Flow } from './flow.js';
import { buildGraph, type Leaf, type Point } from './graph.js';
import { Neighbours } from './neighbours.js';
import { passCallInCode } from './nonce.js';
import { passOutput } from './pass-output.js';
import { Reader } from './reader.js';
import type { Mark, Span, Trail } from './span.js';
import { LOST, type State, TEXT } from './state.js';

/** One way in which a node is reached. */
export interface Visit {
  state: State;
  /** For an output: the state that its value is printed in, and the spans that it belongs to. */
  landing: State;
  trail: Trail;
  marks: Mark[];
}

export interface Exploration {
  visits: Map<Leaf, Visit[]>;
  /** Nodes that no path reaches. They are read from text, as a function that is declared after a `return` would be. */
  unreached: Set<Leaf>;
  /** How the documents end. */
  endings: { state: State; openedAt: number }[];
  neighbours: Neighbours;
}

/** Each point is passed once for each state, so this limit keeps the work linear. */
const MOST_STATES = 128;

interface Path {
  point: Point;
  state: State;
  key: string;
  trail: Trail;
}

const LOST_KEY = JSON.stringify(LOST);

/** Finds every state in which each node of a template can be reached. Of its trimmed line breaks, only `kept` print. */
export function explore(flow: Flow, rules: EscapingRules, kept: ReadonlySet<Flow> = new Set()): Exploration {
  const graph = buildGraph(flow);
  const found: Exploration = {
    visits: new Map(),
    unreached: new Set(),
    endings: [],
    neighbours: new Neighbours(graph, kept),
  };
  const seen = new Map<Point, Map<string, Trail>>();

  // Most nodes are reached in one of a few states, which they share to save memory.
  const shared = new Map<string, { state: State; key: string }>();
  let points = 0;

  function share(state: State, suffix = ''): { state: State; key: string } {
    const key = JSON.stringify(state) + suffix;
    if (!shared.has(key)) shared.set(key, { state, key });
    return shared.get(key)!;
  }

  function follow(start: Point, reached: boolean): void {
    const own = new Set<Point>();
    const trail = { span: null, undecided: null, code: null, openedAt: 0 };
    const paths: Path[] = [{ point: start, ...share(TEXT), trail }];
    for (let path = paths.pop(); path !== undefined; path = paths.pop()) {
      const { point } = path;
      if (!reached) {
        if (seen.has(point) && !own.has(point)) continue;
        own.add(point);
        if (point.leaf !== undefined) found.unreached.add(point.leaf);
      }
      if (!isNew(path)) continue;
      if (point.last && reached) found.endings.push({ state: path.state, openedAt: path.trail.openedAt });
      for (const onward of point.leaf === undefined ? [path] : pass(point.leaf, path)) {
        for (const next of point.next) paths.push({ ...onward, point: next });
      }
    }
  }

  function isNew(path: Path): boolean {
    let states = seen.get(path.point);
    if (states === undefined) seen.set(path.point, (states = new Map<string, Trail>()));
    if (states.size >= MOST_STATES && !states.has(path.key)) Object.assign(path, { state: LOST, key: LOST_KEY });
    const earlier = states.get(path.key);
    if (earlier === undefined) states.set(path.key, path.trail);
    else {
      if (path.trail.span !== null) earlier.span?.join(path.trail.span);
      if (path.trail.undecided !== null) earlier.undecided?.join(path.trail.undecided);
      if (path.trail.code !== null) earlier.code?.join(path.trail.code);
    }
    return earlier === undefined;
  }

  function record(leaf: Leaf, visit: Visit): void {
    if (!found.visits.get(leaf)?.push(visit)) found.visits.set(leaf, [visit]);
  }

  function pass(leaf: Leaf, path: Path): Path[] {
    const { point, state, trail } = path;
    if (leaf.kind === 'break' && !kept.has(leaf)) {
      record(leaf, { state, landing: state, trail, marks: [] });
      return [path];
    }
    const reader = new Reader(state, trail, rules);
    if (leaf.kind === 'text') reader.read(leaf.text, leaf.at);
    if (leaf.kind === 'break') reader.read('\n', leaf.at);
    if (leaf.kind === 'probe') passCallInCode(state, leaf, trail);
    const passage = leaf.kind === 'output' ? passOutput(reader, leaf, rules) : { state, after: [reader.state] };
    const visit = {
      state,
      landing: leaf.kind === 'output' ? share(passage.state).state : state,
      trail: reader.trail,
      marks: reader.marks,
    };
    checkBudget((points += 1 + reader.marks.length), leaf.at);
    record(leaf, visit);
    // A path with something undecided must not be taken for one without.
    const suffix = reader.trail.undecided === null ? '' : '+';
    return passage.after.map((next) => ({ point, ...share(next, suffix), trail: reader.trail }));
  }

  for (const start of graph.starts) follow(start, true);
  for (const point of graph.leaves) if (!seen.has(point)) follow(point, false);
  for (const visits of found.visits.values()) if (visits.length > 1) joinSpans(visits);
  return found;
}

/** Paths that start or end a span at the same character share that span. */
function joinSpans(visits: Visit[]): void {
  const spans = new Map<string, Span>();
  for (const { offset, kind, span } of visits.flatMap((visit) => visit.marks)) {
    if (span === undefined) continue;
    spans.get(`${kind} ${offset}`)?.join(span);
    spans.set(`${kind} ${offset}`, span);
  }
}
