import type { CallExpression, Property } from 'acorn';
import type { Names } from './scope.js';
import type { Script } from '../syntax/script.js';
import { memberName, type Node, type SyntaxTree } from '../syntax/syntax-tree.js';

/** One call of `$part`. What is computed, and so could be anything, is undefined. */
export interface PartUse {
  name: string | undefined;
  states: string[] | undefined;
}

/** What a template says about parts. */
export interface PartUses {
  uses: PartUse[];
  /** The views that it includes, which have the same parts. */
  includes: (string | undefined)[];
  /** Whether it reads data named `parts`, which then cannot be the prop that sets them. */
  readsProp: boolean;
}

export function findPartUses({ tree, code }: Script, names: Names): PartUses {
  const mentions = names.undeclared.has('$part') ? [...names.free.keys()].filter((node) => names.isPart(node)) : [];
  const including = [...names.directives].filter(([, { name }]) => /^include(?:Async)?$/.test(name));
  return {
    uses: mentions.flatMap((node): PartUse[] => {
      const call = tree.callOf(node) ?? (memberName(tree.parent(node)) ? tree.callOf(tree.parent(node)) : undefined);
      const [name, , states] = call?.arguments ?? [];
      return stringsIn(name).map((each) => ({ name: each, states: statesIn(states, tree) }));
    }),
    includes: including.flatMap(([call]) => stringsIn((call as CallExpression).arguments[0])),
    readsProp: names.undeclared.has('parts') || /\bit\??\.parts\b/.test(code),
  };
}

function stringsIn(node: Node | undefined): (string | undefined)[] {
  if (node?.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(stringsIn);
  const [value] = (node && literalOf(node)) ?? [];
  return [typeof value === 'string' ? value : undefined];
}

function statesIn(node: Node | null | undefined, tree: SyntaxTree, depth = 0): string[] | undefined {
  if (node == null || (literalOf(node) ?? [true])[0] == null) return [];
  if (node.type === 'Identifier' && depth < 5) {
    const declared = tree.nodes.flatMap((each) =>
      each.type === 'VariableDeclarator' && each.id.type === 'Identifier' && each.id.name === node.name ? each : [],
    );
    return declared.length === 1 && declared[0]!.init ? statesIn(declared[0]!.init, tree, depth + 1) : undefined;
  }
  if (node.type !== 'ObjectExpression') return undefined;
  const keys = node.properties.flatMap((each) =>
    each.type === 'SpreadElement' ? (statesIn(each.argument, tree, depth) ?? [undefined]) : keyOf(each),
  );
  return keys.every((key) => key !== undefined) ? keys.filter((key) => key !== 'live') : undefined;
}

function keyOf({ key, computed, kind }: Property): string | undefined {
  if (computed || kind !== 'init') return undefined;
  const name = key.type === 'Identifier' ? key.name : key.type === 'Literal' ? String(key.value) : undefined;
  return name === '__proto__' ? undefined : name;
}

/** The values of an object literal by their keys, if all the keys are written out, once each. */
export function propertiesOf(node: Node | undefined): Map<string, Node> | undefined {
  if (node === undefined || (literalOf(node) ?? [true])[0] == null) return new Map();
  if (node.type !== 'ObjectExpression') return undefined;
  const properties = new Map<string, Node>();
  for (const property of node.properties) {
    const key = property.type === 'Property' ? keyOf(property) : undefined;
    if (key === undefined || properties.has(key)) return undefined;
    properties.set(key, (property as Property).value);
  }
  return properties;
}

/** The value of an expression that is made of literals alone, in a list of one. */
export function literalOf(node: Node): [unknown] | undefined {
  switch (node.type) {
    case 'Literal':
      return node.regex === undefined ? [node.value] : undefined;
    case 'Identifier':
      return node.name === 'undefined' ? [undefined] : undefined;
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? [node.quasis[0]!.value.cooked] : undefined;
    case 'UnaryExpression': {
      const [value] = (node.operator === '-' && literalOf(node.argument)) || [];
      return typeof value === 'number' ? [-value] : undefined;
    }
    case 'ArrayExpression': {
      const items = node.elements.map((item) => (item === null ? undefined : literalOf(item)));
      return items.every((item) => item !== undefined) ? [items.map(([item]) => item)] : undefined;
    }
    case 'ObjectExpression': {
      const entries: [string, unknown][] = [];
      for (const property of node.properties) {
        const key = property.type === 'Property' ? keyOf(property) : undefined;
        const value = key === undefined ? undefined : literalOf((property as Property).value);
        if (value === undefined) return undefined;
        entries.push([key!, value[0]]);
      }
      return [Object.fromEntries(entries)];
    }
    default:
      return undefined;
  }
}
