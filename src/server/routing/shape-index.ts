import { ANY, SOME } from './regex/shapes.js';

/** The segments with a wildcard that have this much fixed text before and after it, by that text. */
interface Affixes {
  prefix: number;
  suffix: number;
  nodes: Map<string, TrieNode>;
}

class TrieNode {
  readonly exact = new Map<string, TrieNode>();
  readonly affixes: Affixes[] = [];
  /** Positions of the shapes that end here. */
  readonly positions: number[] = [];
  /** The shapes that go on with `ANY`, indexed from their last segment backwards. */
  tail: TrieNode | undefined;

  child(segment: string): TrieNode {
    const first = segment.indexOf(SOME);
    if (first === -1) return nodeAt(this.exact, segment);
    const end = segment.slice(segment.lastIndexOf(SOME) + 1);
    let affixes = this.affixes.find(({ prefix, suffix }) => prefix === first && suffix === end.length);
    if (!affixes) this.affixes.push((affixes = { prefix: first, suffix: end.length, nodes: new Map() }));
    return nodeAt(affixes.nodes, segment.slice(0, first) + end);
  }

  /** Gathers positions from here on, reading `segments` from `at` in the direction of `step`. */
  collect(segments: string[], at: number, step: 1 | -1, found: number[][]): void {
    const segment = at < 0 ? undefined : segments[at];
    if (this.positions.length > 0 && (step === -1 || segment === undefined)) found.push(this.positions);
    this.tail?.collect(segments, segments.length - 1, -1, found);
    if (segment === undefined) return;
    if (this.exact.size > 0) this.exact.get(segment)?.collect(segments, at + step, step, found);
    for (const { prefix, suffix, nodes } of this.affixes) {
      if (segment.length < prefix + suffix) continue;
      const key = segment.slice(0, prefix) + segment.slice(segment.length - suffix);
      nodes.get(key)?.collect(segments, at + step, step, found);
    }
  }
}

function nodeAt(nodes: Map<string, TrieNode>, key: string): TrieNode {
  let node = nodes.get(key);
  if (!node) nodes.set(key, (node = new TrieNode()));
  return node;
}

/**
 * Narrows a list of rules to those whose shapes a path or route fits. Letter case and empty segments count for nothing,
 * so the answer holds whatever a rule's `caseSensitive` and `normalize` are.
 */
export class ShapeIndex {
  readonly #root = new TrieNode();

  /** Positions must be added in rising order. */
  add(position: number, shapes: string[]): void {
    for (const shape of shapes) {
      const pieces = shape.split(ANY);
      // What touches `ANY` is only part of a segment.
      const open = pieces.length > 1;
      const head = segmentsOf(open ? pieces[0]!.replace(/[^/]$/, `$&${SOME}`) : shape);
      let node = head.reduce((parent, segment) => parent.child(segment), this.#root);
      if (open) {
        const tail = segmentsOf(pieces.at(-1)!.replace(/^[^/]/, `${SOME}$&`));
        node = tail.reduceRight((parent, segment) => parent.child(segment), (node.tail ??= new TrieNode()));
      }
      if (node.positions.at(-1) !== position) node.positions.push(position);
    }
  }

  /** The positions that may match, in rising order. */
  find(text: string): readonly number[] {
    const found: number[][] = [];
    this.#root.collect(segmentsOf(text), 0, 1, found);
    return mergePositions(found);
  }
}

/** One rising list, with no repeats, from several. */
export function mergePositions(lists: (readonly number[])[]): readonly number[] {
  let merged = lists[0] ?? [];
  for (let next = 1; next < lists.length; next++) {
    const [left, right] = [merged, lists[next]!];
    const both: number[] = [];
    for (let l = 0, r = 0; l < left.length || r < right.length;) {
      const least = Math.min(left[l] ?? Infinity, right[r] ?? Infinity);
      if (left[l] === least) l++;
      if (right[r] === least) r++;
      both.push(least);
    }
    merged = both;
  }
  return merged;
}

function segmentsOf(text: string): string[] {
  // Both steps are needed to unite all that the `iu` flags take for one letter, such as `ſ`, `s` and `S`.
  const folded = /[A-Z\x80-\uFFFF]/.test(text)
    ? text.toLowerCase().toUpperCase().toLowerCase().replaceAll('ς', 'σ')
    : text;
  const segments: string[] = [];
  for (let start = 0, end; start < folded.length; start = end + 1) {
    end = folded.indexOf('/', start);
    if (end === -1) end = folded.length;
    if (end > start) segments.push(folded.slice(start, end));
  }
  return segments;
}
