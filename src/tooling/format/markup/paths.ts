import type { SwitchStatement } from 'acorn';
import {
  childrenOf,
  type FunctionNode,
  isFunction,
  memberName,
  type Node,
} from '../../../view/compiler/syntax/syntax-tree.js';
import { type ParsedTemplate, rangeAt } from '../parsed-template.js';
import { type Call, CallReader, type CallStatement } from './calls.js';
import { calleeName, spansTags } from './code-blocks.js';
import { type Piece, standsForCode } from './pieces.js';

/** Something that a template prints. An `unknown` may be any markup, or none. A `junction` is nothing. */
export interface Step {
  what: Piece | Call | 'unknown' | 'junction';
  before: Step[];
  after: Step[];
}

type Targets = Partial<Record<'BreakStatement' | 'ContinueStatement' | 'ReturnStatement', Step>>;

const PRINTS_NOTHING = /^(?:\$\w+|layout|String|Number|Boolean|parseInt|parseFloat|encodeURIComponent)$/;
const QUIET_STATEMENT = /^(?:Assignment|Update)Expression$/;

/** Every order in which a template's pieces can be printed, and some in which they cannot. */
export class Paths {
  readonly steps: Step[] = [];
  /** The pieces that stand between two statements. Elsewhere, as before an `else`, nothing can be printed. */
  readonly placed = new Set<Piece>();
  /** What is printed before the template, and after it. */
  readonly entry: Step;
  readonly exit: Step;
  private readonly calls: CallReader;
  private last: Step;
  private targets: Targets = {};
  /** Inside a `try` or a label, any statement may be followed by nearly any other. */
  private isRough = false;
  /** Each piece, with the offset in the program of the text that it is part of. */
  private readonly queue: { piece: Piece; offset: number }[] = [];
  private next = 0;
  private readonly hasOwnFunctions: boolean;

  constructor(
    private readonly template: ParsedTemplate,
    private readonly pieces: readonly Piece[],
  ) {
    const { script, tags } = template;
    let [textStart, tag] = [0, 0];
    for (const piece of pieces) {
      for (; tag < tags.length && tags[tag]!.end <= piece.start; tag++) textStart = Math.max(textStart, tags[tag]!.end);
      const isCall = standsForCode(piece);
      if (piece.kind !== 'code')
        this.queue.push({ piece, offset: script.codeOffsetAfter((isCall ? piece.start : textStart) - 1) });
      if (isCall) textStart = piece.end;
    }
    const { tree } = script;
    const isArgument = (node: Node): boolean => tree.receiverOf(node) !== undefined;
    this.hasOwnFunctions = tree.nodes.some((node) => this.holdsMarkup(node) && !isArgument(node));
    this.calls = new CallReader(script);
    this.entry = this.last = this.create('unknown');
    this.readList(tree.program.body, 0, script.code.length);
    this.exit = this.add('unknown');
  }

  private create(what: Step['what']): Step {
    const step = { what, before: [], after: [] };
    this.steps.push(step);
    return step;
  }

  private goTo(step: Step): Step {
    this.last.after.push(step);
    step.before.push(this.last);
    return (this.last = step);
  }

  private add(what: Step['what']): Step {
    return this.goTo(this.create(what));
  }

  private readList(statements: readonly Node[], start: number, end: number): void {
    let from = start;
    for (const statement of [...statements, undefined]) {
      const to = statement?.start ?? end;
      for (let item; (item = this.queue[this.next]) !== undefined && item.offset <= to; this.next++) {
        if (item.offset < from) continue;
        this.placed.add(item.piece);
        this.add(item.piece);
      }
      if (statement !== undefined) this.read(statement);
      from = statement?.end ?? end;
    }
  }

  private read(node: Node): void {
    const { script } = this.template;
    if (script.markup.get(node)?.kind === 'text') return;
    if (this.isRough) this.add('unknown');
    switch (node.type) {
      case 'BlockStatement':
        return this.readList(node.body, node.start + 1, node.end - 1);
      case 'IfStatement': {
        this.readCode(node.test);
        const [fork, join] = [this.last, this.create('junction')];
        for (const arm of [node.consequent, node.alternate]) {
          this.last = fork;
          if (arm) this.read(arm);
          this.goTo(join);
        }
        return;
      }
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
        return this.readLoop(node);
      case 'SwitchStatement':
        return this.readSwitch(node);
      case 'TryStatement':
      case 'CatchClause':
      case 'LabeledStatement':
        return this.readRoughly(childrenOf(node).filter(({ type }) => /Statement$|^Catch/.test(type)));
      case 'BreakStatement':
      case 'ContinueStatement':
      case 'ReturnStatement':
      case 'ThrowStatement': {
        const isPlain = node.type !== 'ThrowStatement' && childrenOf(node).length === 0;
        if (!isPlain) this.readCode(node, true);
        this.goTo((node.type !== 'ThrowStatement' && this.targets[node.type]) || this.create('unknown'));
        this.last = this.create('junction');
        return;
      }
      default:
        return this.readStatement(node);
    }
  }

  private readRoughly(parts: Node[]): void {
    const { isRough } = this;
    this.isRough = true;
    for (const part of parts) this.read(part);
    this.isRough = isRough;
    this.add('unknown');
  }

  private readLoop(loop: Node & { body: Node }): void {
    const head = childrenOf(loop).filter((child) => child !== loop.body);
    const isQuiet = head.map((part) => this.readCode(part)).every(Boolean);
    this.repeat(isQuiet, loop.body, (again, exit) => ({
      ...this.targets,
      ContinueStatement: again,
      BreakStatement: exit,
    }));
  }

  private repeat(isQuiet: boolean, body: Node, targetsOf: (again: Step, exit: Step) => Targets): void {
    const { targets } = this;
    const [again, exit] = [this.add(isQuiet && !this.isRough ? 'junction' : 'unknown'), this.create('junction')];
    this.targets = targetsOf(again, exit);
    this.read(body);
    this.targets = targets;
    this.goTo(again);
    this.goTo(exit);
  }

  private readSwitch({ discriminant, cases, end }: SwitchStatement): void {
    for (const test of [discriminant, ...cases.flatMap((each) => each.test ?? [])]) this.readCode(test);
    const { targets, last: fork } = this;
    const exit = this.goTo(this.create('junction'));
    this.targets = { ...targets, BreakStatement: exit };
    this.last = fork;
    cases.forEach(({ start, test, consequent }, index) => {
      const entry = this.add('junction');
      this.last = fork;
      this.goTo(entry);
      this.readList(consequent, test?.end ?? start + 1, cases[index + 1]?.start ?? end - 1);
    });
    this.targets = targets;
    this.goTo(exit);
  }

  private readStatement(node: Node): void {
    const { script } = this.template;
    const expression = node.type === 'ExpressionStatement' ? node.expression : undefined;
    const call = expression?.type === 'ChainExpression' ? expression.expression : expression;
    if (call?.type === 'CallExpression' && memberName(call.callee) === 'forEach' && call.arguments.length === 1) {
      const fn = call.arguments[0]!;
      // White space would be the first markup in an async function, which may then be refused.
      if (this.holdsMarkup(fn) && !fn.async) {
        this.readCode(call.callee);
        return this.repeat(true, fn.body, (again) => ({ ReturnStatement: again }));
      }
    }
    // What is printed inside an element's tag is not part of the text.
    const piece = rangeAt(this.pieces, script.sourceOffset(node.start));
    const isInText = piece !== undefined && (piece.kind === 'code' || standsForCode(piece));
    const statement = this.calls.read(node);
    if (isInText && statement !== undefined) return this.readCall(statement);
    if (isInText && this.calls.printsBody(node))
      return void this.add({ kind: 'call', role: 'body', name: '', props: '' });
    if (!isInText && !this.isRough) return this.readFunctions(node);
    this.readCode(node, expression !== undefined && (script.markup.has(node) || !isQuiet(expression)));
  }

  private readCall({ node, call, around }: CallStatement): void {
    for (const argument of node.arguments) {
      if (this.holdsMarkup(argument))
        this.readFunction(argument, argument === node.arguments.at(-1) ? around : undefined);
      else this.readCode(argument);
    }
    if (call !== undefined) this.add(call);
  }

  /** Returns whether it is sure to print nothing. */
  private readCode(node: Node, prints = false): boolean {
    const isSilent = !prints && !this.mayCallPrinter(node);
    if (!isSilent) this.add('unknown');
    this.readFunctions(node);
    return isSilent;
  }

  private mayCallPrinter(node: Node): boolean {
    if (isFunction(node) || (node.type === 'BlockStatement' && spansTags(this.template.script, node))) return false;
    if (node.type === 'CallExpression') {
      const name = calleeName(node);
      if (name === '' ? this.hasOwnFunctions : !PRINTS_NOTHING.test(name)) return true;
      const callbacks = node.arguments.filter(isFunction) as FunctionNode[];
      if (callbacks.some((each) => this.mayCallPrinter(each.body) || this.holdsMarkup(each))) return true;
    }
    return childrenOf(node).some((child) => this.mayCallPrinter(child));
  }

  private readFunctions(node: Node): void {
    if (this.holdsMarkup(node)) this.readFunction(node);
    else if (spansTags(this.template.script, node)) childrenOf(node).forEach((child) => this.readFunctions(child));
  }

  /** A function's markup may be printed anywhere, unless it is a widget's body. */
  private readFunction({ body }: { body: Node }, around?: readonly [Call, Call]): void {
    const { last, targets } = this;
    [this.last, this.targets] = [this.create(around?.[0] ?? 'unknown'), {}];
    this.read(body);
    this.add(around?.[1] ?? 'unknown');
    [this.last, this.targets] = [last, targets];
  }

  private holdsMarkup(node: Node): node is Node & { body: Node; async: boolean } {
    return isFunction(node) && node.body.type === 'BlockStatement' && spansTags(this.template.script, node.body);
  }
}

/** Whether a statement is there for its effect. Many calls print what they return. */
function isQuiet(expression: Node): boolean {
  if (expression.type !== 'CallExpression') return QUIET_STATEMENT.test(expression.type);
  const { callee } = expression;
  const isOfPage =
    callee.type === 'MemberExpression' && callee.object.type === 'Identifier' && callee.object.name === '$page';
  return calleeName(expression) === 'layout' || (isOfPage && /^(?:register|provide)/.test(memberName(callee) ?? ''));
}
