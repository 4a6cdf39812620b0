import type { CallExpression } from 'acorn';
import { words } from '../../../html/elements.js';
import type { Script } from '../../../view/compiler/syntax/script.js';
import { isFunction, memberName, type Node } from '../../../view/compiler/syntax/syntax-tree.js';
import type { Surroundings } from '../site/surroundings.js';

/** Where a block of code, or the body of a call such as `beginWidget`, opens or closes. */
export interface Boundary {
  kind: 'open' | 'close' | 'begin' | 'end';
  /** An offset in the source. */
  at: number;
  /** The markup inside may end up where its white space shows. */
  keeps?: boolean;
  /** It runs in place of the block before it. */
  isAlternative?: boolean;
  /** The name of the template's own function whose body this is. */
  local?: string;
}

/** Directives that print a body as it is. */
const PRINTS_BODY = words('boundary cache defer fragment slot');
const FILLS_BLOCK = words('block appendBlock prependBlock');
const LOOPS = words('forEach map flatMap');

/** The name of the function that is called, without the `$$` that a widget's tag gives it. */
export function calleeName({ callee }: CallExpression): string {
  return callee.type === 'Identifier' ? callee.name.replace(/^\$\$/, '') : '';
}

export function literalName({ arguments: [first] }: CallExpression): string | undefined {
  if (first?.type === 'TemplateLiteral' && first.expressions.length === 0) return first.quasis[0]!.value.raw;
  return first?.type === 'Literal' && typeof first.value === 'string' ? first.value : undefined;
}

/** Whether the value of an expression goes straight to the page, or nowhere. */
export function isPrintedInPlace(script: Script, node: Node): boolean {
  const parent = script.tree.parent(node);
  if (parent.type === 'ExpressionStatement') return true;
  if (parent.type === 'AssignmentExpression') return script.markup.has(script.tree.parent(parent));
  return /^(?:Await|Chain|Conditional|Logical)Expression$/.test(parent.type) && isPrintedInPlace(script, parent);
}

/** Whether a node starts in one tag and ends in another. */
export function spansTags(script: Script, node: Node): boolean {
  return script.tokenOf(node) !== script.tokenOf({ start: node.end - 1 } as Node);
}

/** Finds the blocks of a template's code that have markup in them. */
export class CodeBlocks {
  /** In the order of the source. */
  readonly boundaries: Boundary[] = [];
  /** The names that are used otherwise than by calling them and printing the result. */
  private readonly handedOn = new Set<string>();

  constructor(
    private readonly script: Script,
    private readonly site: Surroundings,
  ) {
    const { nodes } = script.tree;
    for (const node of nodes) if (node.type === 'Identifier' && this.isHandedOn(node)) this.handedOn.add(node.name);
    for (const node of nodes) {
      if (script.isGenerated(node)) continue;
      if (node.type === 'CallExpression') this.addCall(node);
      else if (node.type === 'BlockStatement') this.addBlock(node, node.end - 1, this.describe(node));
      else if (node.type === 'SwitchStatement') {
        this.addBlock(node, node.end - 1);
        node.cases.forEach((each, index) =>
          this.addBlock(each, node.cases[index + 1]?.start ?? node.end - 1, { isAlternative: index > 0 }),
        );
      }
    }
    this.boundaries.sort((a, b) => a.at - b.at);
  }

  private addBlock(node: Node, end: number, details: Partial<Boundary> = {}): void {
    const { script } = this;
    if (!spansTags(script, { start: node.start, end: end + 1 } as Node)) return;
    this.boundaries.push(
      { kind: 'open', at: script.sourceOffset(node.start), ...details },
      { kind: 'close', at: script.sourceOffset(end) },
    );
  }

  private addCall(call: CallExpression): void {
    const name = calleeName(call);
    const at = this.script.sourceOffset(call.start);
    if (name === 'beginWidget') this.boundaries.push({ kind: 'begin', at, keeps: this.widgetKeeps(call) });
    else if (name === 'endWidget') this.boundaries.push({ kind: 'end', at });
  }

  private describe(block: Node): Partial<Boundary> {
    const { tree } = this.script;
    const parent = tree.parent(block);
    if (isFunction(parent)) {
      const local = this.nameOf(parent);
      return local === undefined ? { keeps: this.callbackKeeps(parent) } : { local, keeps: this.handedOn.has(local) };
    }
    const follows = (node: Node): boolean => {
      const above = tree.parent(node);
      return above.type === 'IfStatement' && above.alternate === node;
    };
    return { isAlternative: parent.type === 'CatchClause' || follows(block) || follows(parent) };
  }

  private nameOf(fn: Node): string | undefined {
    const holder = fn.type === 'FunctionDeclaration' ? fn : this.script.tree.parent(fn);
    const id = holder.type === 'FunctionDeclaration' || holder.type === 'VariableDeclarator' ? holder.id : undefined;
    return id?.type === 'Identifier' ? id.name : undefined;
  }

  private callbackKeeps(fn: Node): boolean {
    const { tree } = this.script;
    let argument = fn;
    while (/^(?:Property|ObjectExpression|ArrayExpression)$/.test(tree.parent(argument).type))
      argument = tree.parent(argument);
    const call = tree.receiverOf(argument);
    if (call === undefined || !isPrintedInPlace(this.script, call)) return true;
    const [directive, name] = [calleeName(call), literalName(call)];
    if (directive === 'widget') return this.widgetKeeps(call);
    if (FILLS_BLOCK.has(directive)) return name === undefined || this.site.showsSpaceOf(name);
    return !PRINTS_BODY.has(directive) && !LOOPS.has(memberName(call.callee) ?? '');
  }

  private widgetKeeps(call: CallExpression): boolean {
    const name = literalName(call);
    const written = this.script.code.slice(call.start, call.arguments.find(isFunction)?.start ?? call.end);
    return name === undefined || this.site.keepsBody(name) || this.site.styles.keepsSpace('', written);
  }

  private isHandedOn(name: Node): boolean {
    const { tree } = this.script;
    const parent = tree.parent(name);
    if ('id' in parent && parent.id === name) return false;
    if (parent.type === 'MemberExpression' && parent.property === name && !parent.computed) return false;
    if (parent.type !== 'CallExpression') return true;
    const isCalled = parent.callee === name || LOOPS.has(memberName(parent.callee) ?? '');
    return !isCalled || !isPrintedInPlace(this.script, parent);
  }
}
