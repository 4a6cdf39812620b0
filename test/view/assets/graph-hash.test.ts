import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GraphHash } from '../../../src/view/assets/graph-hash.js';

interface Node {
  index: number;
  targets: Map<string, Node>;
}

function makeGraph(links: number[][]) {
  const nodes = links.map((_, index): Node => ({ index, targets: new Map() }));
  for (const node of nodes) for (const to of links[node.index]) node.targets.set(String(to), nodes[to]);
  return nodes;
}

function leadsTo(from: Node, to: Node) {
  const reached = new Set([from]);
  for (const node of reached) for (const target of node.targets.values()) reached.add(target);
  return reached.has(to);
}

test('a hash changes with just the nodes that it leads to, in whatever order hashes are asked for', () => {
  const links = fc.array(fc.array(fc.nat(7), { maxLength: 2 }), { minLength: 8, maxLength: 8 });
  const property = fc.property(links.map(makeGraph), fc.nat(7), (nodes, edited) => {
    const before = new GraphHash<Node>(({ index }) => String(index));
    const after = new GraphHash<Node>(({ index }) => (index === edited ? 'edited' : String(index)));
    for (const node of nodes.toReversed()) after.of(node);
    expect(nodes.map((node) => before.of(node) !== after.of(node))).toEqual(
      nodes.map((node) => leadsTo(node, nodes[edited])),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a long chain is hashed with one visit to each node', () => {
  const nodes = makeGraph(Array.from({ length: 20_000 }, (_, index) => (index === 0 ? [] : [index - 1])));
  let visits = 0;
  const hash = new GraphHash<Node>(({ index }) => `${index} ${visits++}`);
  for (const node of nodes.toReversed()) hash.of(node);
  expect(visits).toBe(nodes.length);
});
