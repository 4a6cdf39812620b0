import type { Node } from '../syntax/syntax-tree.js';

/** Code to put round some nodes, wherever the emitter meets them. */
export class Wrappers {
  private readonly byNode = new Map<Node, [before: string, after: string]>();

  /** What is added later goes inside what was added before. */
  add(node: Node, before: string, after: string): void {
    const [outerBefore, outerAfter] = this.byNode.get(node) ?? ['', ''];
    this.byNode.set(node, [outerBefore + before, after + outerAfter]);
  }

  of(node: Node): [before: string, after: string] | undefined {
    return this.byNode.get(node);
  }
}
