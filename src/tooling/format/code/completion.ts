import type { Script } from '../../../view/compiler/syntax/script.js';
import { childrenOf, type Node } from '../../../view/compiler/syntax/syntax-tree.js';
import { rangeAt } from '../parsed-template.js';

/** Stands where the markup before or after a tag would be. */
export const MARKUP = '$$markup';

/** What makes a whole program of a tag's code: `} else {` needs `if (_) {` before it, and `}` after it. */
export interface Completion {
  before: string;
  after: string;
}

/** Completes the tags of one template, from the nodes that are open where each starts and ends. */
export class Completer {
  private readonly children = new Map<Node, Node[]>();

  constructor(private readonly script: Script) {}

  /** For the code between two offsets of the program. */
  complete(start: number, end: number): Completion {
    const [atStart, atEnd] = [this.openAt(start), this.openAt(end)];
    const shared = atStart.findLastIndex((node, index) => node === atEnd[index] && holdsStatements(node));
    const [closed, opened] = [atStart.slice(shared + 1), atEnd.slice(shared + 1)];
    const before = closed.map((node, index) => opening(node, closed[index + 1], start));
    const after = opened.map((node, index) => closing(node, opened[index + 1], end));
    return { before: before.join(''), after: after.reverse().join('') };
  }

  /** The nodes that start before an offset and end after it, outermost first. */
  private openAt(offset: number): Node[] {
    const path: Node[] = [];
    for (let node: Node | undefined = this.script.tree.program; node !== undefined;) {
      path.push(node);
      if (!this.children.has(node)) this.children.set(node, childrenOf(node));
      const child: Node | undefined = rangeAt(this.children.get(node)!, offset);
      node = child?.start === offset ? undefined : child;
    }
    // A case goes on until the next one, so the markup at its end is inside it.
    return path.filter(({ type }) => type !== 'SwitchCase');
  }
}

function holdsStatements({ type }: Node): boolean {
  return type === 'Program' || type === 'BlockStatement';
}

/** What stands for the part of a node before an offset. `inner` is its child that is open there. */
function opening(node: Node, inner: Node | undefined, offset: number): string {
  switch (node.type) {
    case 'BlockStatement':
      return inner === undefined ? `{${MARKUP};\n` : '{';
    case 'SwitchStatement':
      return inner === undefined ? `switch(_){case _:${MARKUP};\n` : 'switch(_){case _:';
    case 'IfStatement':
      if (inner === undefined) return `if(_){${MARKUP};}\n`;
      return inner === node.alternate ? 'if(_){}else ' : 'if(_)';
    case 'TryStatement':
      if (inner === undefined) return `try{${MARKUP};}\n`;
      return inner === node.block ? 'try' : inner === node.handler ? 'try{}catch' : 'try{}finally';
    case 'DoWhileStatement':
      return 'do';
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'WhileStatement':
      return 'while(_)';
    case 'FunctionDeclaration':
      return 'async function _()';
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return 'async()=>';
    case 'CallExpression':
    case 'NewExpression':
      return node.callee.end > offset ? '' : '_(';
    case 'VariableDeclaration':
      return 'let _=';
    case 'ObjectExpression':
      return '{';
    case 'Property':
      return '_:';
    case 'ArrayExpression':
      return '[';
    default:
      return '';
  }
}

function closing(node: Node, inner: Node | undefined, offset: number): string {
  switch (node.type) {
    case 'BlockStatement':
      return inner === undefined ? `\n${MARKUP};}` : '}';
    case 'SwitchStatement':
      if (inner !== undefined) return '}';
      return (node.cases[0]?.start ?? offset) < offset ? `\n${MARKUP};}` : `\ncase ${MARKUP}:}`;
    case 'TryStatement':
      return inner === node.block || inner === undefined ? 'finally{}' : '';
    case 'DoWhileStatement':
      return 'while(_)';
    case 'CallExpression':
    case 'NewExpression':
      return node.callee.end > offset ? '' : ')';
    case 'ObjectExpression':
      return '}';
    case 'ArrayExpression':
      return ']';
    default:
      return '';
  }
}
