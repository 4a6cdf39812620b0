import type { Identifier } from 'acorn';
import type { Names } from '../../../view/compiler/analysis/scope.js';
import type { Vocabulary } from '../../../view/compiler/vocabulary.js';
import type { Script } from '../../../view/compiler/syntax/script.js';
import { isFunction, memberName, type Node, type SyntaxTree } from '../../../view/compiler/syntax/syntax-tree.js';

export interface Need {
  at: number;
  /** Whether every render reads it. */
  isCertain: boolean;
}

/** How a template uses its data. */
export class Reads {
  /** The names that it cannot do without: it reads them, and never asks whether they were passed. */
  readonly needs = new Map<string, Need>();
  /** Every name that may be data. */
  readonly free = new Set<string>();
  /** The names of its own variables, which may hide data. */
  readonly locals = new Set<string>();
  /** Each `it.name`. */
  readonly members = new Map<Node, string>();
  /** Whether it may add to its own data, through `it`. */
  addsData = false;
  private readonly tree: SyntaxTree;
  /** Where it may first return or throw. */
  private readonly exit: number;

  constructor(script: Script, names: Names, { globals }: Vocabulary) {
    const tree = (this.tree = script.tree);
    const asked = new Set<string>();
    for (const node of tree.nodes) {
      if (node.type !== 'Identifier' || node.name.startsWith('$')) continue;
      const access = names.free.get(node);
      if (access === 'optional') asked.add(node.name);
      if (access !== undefined || names.assigned.has(node.name)) this.free.add(node.name);
      else if (node.name === names.dataName) this.noteIt(node, tree, asked);
      else if (isVariable(node, tree, names)) this.locals.add(node.name);
    }

    const exit = tree.nodes.find(
      (node) => /^(?:Return|Throw)Statement$/.test(node.type) && !tree.enclosingFunction(node),
    );
    this.exit = exit?.start ?? Infinity;
    for (const node of names.free.keys() as Iterable<Identifier>) {
      const { name, start } = node;
      if (name.startsWith('$') || asked.has(name) || globals.has(name) || name in globalThis) continue;
      const isCertain = this.isCertain(node);
      const earlier = this.needs.get(name);
      if (earlier === undefined) this.needs.set(name, { at: script.sourceOffset(start), isCertain });
      else earlier.isCertain ||= isCertain;
    }
  }

  /** Whether every render runs a node. */
  isCertain(node: Node): boolean {
    return node.start < this.exit && alwaysRuns(node, this.tree);
  }

  private noteIt(it: Node, tree: SyntaxTree, asked: Set<string>): void {
    const parent = tree.parent(it);
    const user = tree.parent(parent);
    if (parent.type === 'BinaryExpression' && parent.left.type === 'Literal') asked.add(String(parent.left.value));
    else if (parent.type === 'MemberExpression' && parent.object === it) {
      const name = parent.property.type === 'Literal' ? String(parent.property.value) : memberName(parent);
      if (name !== undefined) asked.add(name);
      if (user.type === 'AssignmentExpression' && user.left === parent) this.addsData = true;
      else if (name !== undefined) this.members.set(parent, name);
    } else if (tree.receiverOf(it)?.callee.type === 'MemberExpression') this.addsData = true;
  }
}

function isVariable(node: Node, tree: SyntaxTree, names: Names): boolean {
  const parent = tree.parent(node);
  if (parent.type === 'MemberExpression') return parent.object === node || parent.computed;
  if (parent.type === 'Property') return parent.value === node || parent.computed;
  return !(names.directives.has(parent) && tree.callOf(node));
}

function alwaysRuns(node: Node, tree: SyntaxTree): boolean {
  const parent = tree.parent(node);
  if (parent === tree.program) return true;
  switch (parent.type) {
    case 'IfStatement':
    case 'ConditionalExpression':
      return parent.test === node && alwaysRuns(parent, tree);
    case 'LogicalExpression':
      return parent.left === node && alwaysRuns(parent, tree);
    case 'ForOfStatement':
    case 'ForInStatement':
      return parent.right === node && alwaysRuns(parent, tree);
    default: {
      const maySkip = /^(?:For|While|Switch|Try|Labeled|Chain|Class|AssignmentPattern)/.test(parent.type);
      const fillsIn = parent.type === 'AssignmentExpression' && parent.operator !== '=';
      return !maySkip && !fillsIn && !isFunction(parent) && alwaysRuns(parent, tree);
    }
  }
}
