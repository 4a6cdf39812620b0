import type * as acorn from 'acorn';

export type Node = acorn.AnyNode;
export type FunctionNode = acorn.FunctionDeclaration | acorn.FunctionExpression | acorn.ArrowFunctionExpression;

const OPENS_SCOPE = /^(?:Block|Static|For|Switch|Catch|Class|Function|Arrow)/;

function isNode(value: unknown): value is Node {
  return typeof (value as Partial<Node> | null)?.type === 'string';
}

/** A node's children in source order. */
export function childrenOf(node: Node): Node[] {
  // A shorthand property's key is a copy of its value.
  if (node.type === 'Property' && node.shorthand) return [node.value];
  const children: Node[] = [];
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== 'object' || key === 'range') continue;
    if (isNode(value)) children.push(value);
    else if (Array.isArray(value)) for (const item of value) if (isNode(item)) children.push(item);
  }
  return node.type === 'SwitchCase' || node.type === 'LabeledStatement' || node.type === 'TemplateLiteral'
    ? children.sort((a, b) => a.start - b.start)
    : children;
}

export function isFunction(node: Node): node is FunctionNode {
  return (
    node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression' || node.type === 'FunctionDeclaration'
  );
}

/** The name after the dot, in `a.name`. */
export function memberName(node: Node): string | undefined {
  return node.type === 'MemberExpression' && !node.computed && node.property.type === 'Identifier'
    ? node.property.name
    : undefined;
}

/** A parsed program with the way up from each node. */
export class SyntaxTree {
  /** Every node, each before its children. */
  readonly nodes: Node[] = [];
  /** The blocks and functions round each name, added up. */
  nesting = 0;
  /** The node that has the most nodes round it, and how many those are. */
  deepest: Node;
  depth = 0;
  private readonly parents = new Map<Node, Node>();

  constructor(readonly program: acorn.Program) {
    this.deepest = program;
    const ahead = [{ node: program as Node, scopes: 0, depth: 0 }];
    for (let next = ahead.pop(); next !== undefined; next = ahead.pop()) {
      const { node, scopes, depth } = next;
      this.nodes.push(node);
      if (node.type === 'Identifier') this.nesting += scopes;
      if (depth > this.depth) [this.deepest, this.depth] = [node, depth];
      const inner = scopes + Number(OPENS_SCOPE.test(node.type));
      for (const child of childrenOf(node).reverse()) {
        this.parents.set(child, node);
        ahead.push({ node: child, scopes: inner, depth: depth + 1 });
      }
    }
  }

  /** The program is its own parent. */
  parent(node: Node): Node {
    return this.parents.get(node) ?? this.program;
  }

  /** The call whose callee this node is. */
  callOf(node: Node): acorn.CallExpression | undefined {
    const parent = this.parent(node);
    return parent.type === 'CallExpression' && parent.callee === node ? parent : undefined;
  }

  /** The call that this node is an argument of. */
  receiverOf(node: Node): acorn.CallExpression | undefined {
    const parent = this.parent(node);
    return parent.type === 'CallExpression' && parent.callee !== node ? parent : undefined;
  }

  /** Whether the program itself, and not a function in it, returns something. */
  returnsValue(): boolean {
    return this.nodes.some((node) => node.type === 'ReturnStatement' && node.argument && !this.enclosingFunction(node));
  }

  enclosingFunction(node: Node): FunctionNode | undefined {
    for (let up = this.parent(node); up !== this.program; up = this.parent(up)) if (isFunction(up)) return up;
    return undefined;
  }
}
