import { hashOf } from './entry.js';

interface Linked<T> {
  targets: ReadonlyMap<string, T>;
}

/**
 * Hashes a node's label together with those of all that it leads to. Nodes that lead to each other in a circle are
 * hashed as a group, so the result is the same whichever is asked for first, and each node is visited once.
 */
export class GraphHash<T extends Linked<T>> {
  private readonly hashes = new Map<T, string>();

  constructor(private readonly labelOf: (node: T) => string) {}

  of(node: T): string {
    if (!this.hashes.has(node)) this.explore(node);
    return this.hashes.get(node)!;
  }

  /** Tarjan's search for strongly connected components, with a stack of its own, since a chain may be long. */
  private explore(root: T): void {
    const open: T[] = [];
    const positions = new Map<T, number>();
    const enter = (node: T): { at: number; lowest: number; rest: Iterator<T, undefined> } => {
      const at = open.push(node) - 1;
      positions.set(node, at);
      return { at, lowest: at, rest: node.targets.values() };
    };
    const path = [enter(root)];
    for (let step = path.at(-1); step !== undefined; step = path.at(-1)) {
      const next = step.rest.next().value;
      if (next === undefined) {
        path.pop();
        if (step.lowest === step.at) this.hashGroup(open.splice(step.at));
        else path.at(-1)!.lowest = Math.min(path.at(-1)!.lowest, step.lowest);
      } else if (!this.hashes.has(next)) {
        const at = positions.get(next);
        if (at === undefined) path.push(enter(next));
        else step.lowest = Math.min(step.lowest, at);
      }
    }
  }

  private hashGroup(group: T[]): void {
    const labels = new Map(group.map((node) => [node, this.labelOf(node)]));
    const lines = group.map((node) => {
      const links = Array.from(node.targets, ([link, target]) => [link, labels.get(target) ?? this.hashes.get(target)]);
      return JSON.stringify([labels.get(node), links]);
    });
    const shared = hashOf(lines.sort().join('\n'));
    for (const [node, label] of labels) this.hashes.set(node, hashOf(shared + label));
  }
}
