import type * as acorn from 'acorn';
import MagicString from 'magic-string';
import type { BreakFlow, EscapingOptions, Plan, Step } from '../../../html/context/flow.js';
import type { Report } from '../../../html/output.js';
import type { Source } from '../source.js';
import { Callbacks } from '../analysis/callbacks.js';
import { Constants, literal } from './constants.js';
import { calleeOf, codeElementOf, linkCall } from './directive-calls.js';
import { NameEmitter } from './emit-names.js';
import { OutputEmitter } from './emit-output.js';
import { PartEmitter } from './emit-parts.js';
import { EjsNameEmitter } from '../ejs/emit-names.js';
import { LineEnds } from '../ejs/line-ends.js';
import { errors } from '../errors.js';
import type { Attempt, FlowBuilder } from '../analysis/flow.js';
import type { MarkupFunctions } from '../analysis/markup-functions.js';
import type { DirectiveSite, Names } from '../analysis/scope.js';
import type { Vocabulary } from '../vocabulary.js';
import { PLACEHOLDER, type Script } from '../syntax/script.js';
import { childrenOf, type FunctionNode, isFunction, type Node, type SyntaxTree } from '../syntax/syntax-tree.js';
import { attributesOf } from '../widget-tags/tag-calls.js';
import { wrapExpressions } from './wrap-expressions.js';
import type { Wrappers } from './wrappers.js';

export interface Analysis {
  source: Source;
  script: Script;
  names: Names;
  functions: MarkupFunctions;
  flow: FlowBuilder;
  plan: Plan;
}

const CAN_WRITE = /^(?:Call|New|TaggedTemplate|Await|Yield)Expression$/;
const UP_TO_ARGUMENTS = /(?:[\s)]|\/\*[^]*?\*\/|\/\/.*)*\(/y;

/**
 * Rewrites a template's program in place, so that a position in the result leads back to the source. In the result,
 * `$$f` is the `Frame`, `$$r` its `RenderState`, `$$d` its data, and `$$v` holds a value on its way to the output.
 */
export class Emitter {
  readonly code: MagicString;
  readonly constants = new Constants();
  /** Whether the template's own code awaits. */
  awaits = false;
  private readonly output: OutputEmitter;
  private readonly names: NameEmitter;
  private readonly wrappers: Wrappers;
  private readonly parts: PartEmitter;
  /** The function being visited. */
  private current: FunctionNode | undefined;
  private attempts = 0;
  private readonly callbacks: Callbacks;
  /** How many of the functions round the node being visited have a frame of their own. */
  private tasks = 0;
  private readonly lineEnds: LineEnds | undefined;

  constructor(
    private readonly analysis: Analysis,
    vocabulary: Vocabulary & EscapingOptions,
    reporter: (at: number) => Report,
  ) {
    this.code = new MagicString(analysis.script.code);
    this.output = new OutputEmitter(this.constants, reporter, analysis.plan.isPlainText);
    const { script, source } = analysis;
    const isEjs = script.dialect === 'ejs';
    this.names = new (isEjs ? EjsNameEmitter : NameEmitter)(this.constants, vocabulary, script, analysis.names);
    this.lineEnds = source.saved === undefined ? undefined : new LineEnds(source.text, source.saved);
    this.callbacks = new Callbacks(analysis.script, analysis.names, analysis.functions);
    const { wrappers, declarations } = wrapExpressions(analysis, this.constants, vocabulary);
    this.wrappers = wrappers;
    this.names.wrapAssignments?.(wrappers);
    this.parts = new PartEmitter(this.code, this.constants, this.output, analysis.names, vocabulary, reporter);
    this.visit(analysis.script.tree.program);

    const locals = this.names.declarations(analysis.flow.forms.variables.startAsData) + declarations;
    const head = `${this.awaits ? 'async ' : ''}function($$f){const $$r=$$f.render,$$d=${this.names.data};${this.callbacks.tasks.size > 0 ? 'const $$f0=$$f;' : ''}${locals}`;
    this.code.prepend(`${isEjs ? '' : '"use strict";'}${this.constants.declaration}return ${head}{`).append('\n}}');
  }

  get hasLandmarks(): boolean {
    return this.output.hasLandmarks;
  }

  /** Whether the code being visited writes markup, and so must keep track of its position and its output. */
  private get writes(): boolean {
    return this.current === undefined || this.analysis.functions.has(this.current);
  }

  private visit(node: Node): void {
    const { script, flow } = this.analysis;
    if (script.markup.has(node)) return this.markup(node, false);
    if (this.callbacks.handlers.has(node)) return this.wrap(node, '$$f.callback(', ')', () => this.rewrite(node));
    const wrapper = this.wrappers.of(node);
    if (wrapper !== undefined) this.code.appendRight(node.start, wrapper[0]);
    const piece = flow.pieces.get(node);
    if (piece === undefined) this.rewrite(node);
    else {
      const [before, after] = this.output.aroundDirective(this.analysis.plan.steps(piece), piece.at);
      this.wrap(node, `(${before}`, `${[after, ...this.output.flush()].join()})`, () => this.rewrite(node));
    }
    if (wrapper !== undefined) this.code.appendLeft(node.end, wrapper[1]);
  }

  private rewrite(node: Node): void {
    if (isFunction(node)) return this.function(node);
    switch (node.type) {
      case 'Program':
      case 'BlockStatement':
        this.statements(node.body);
        return this.lineBreak(
          this.analysis.flow.breaks.atEnd.get(node),
          node.type === 'Program' ? this.code.original.length : node.end - 1,
        );
      case 'SwitchCase':
        if (node.test) this.visit(node.test);
        return this.statements(node.consequent);
      case 'Identifier':
        return this.name(node);
      case 'UpdateExpression':
      case 'AssignmentExpression':
        return this.update(node, node.type === 'UpdateExpression' ? node.argument : node.left);
      case 'ChainExpression':
      case 'CallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression':
        return this.call(node);
      case 'AwaitExpression':
        return this.await(node);
      case 'ForOfStatement':
        return node.await ? this.forAwait(node) : this.children(node);
      case 'TryStatement':
        return this.try(node);
      default:
        return this.children(node);
    }
  }

  private children(node: Node): void {
    for (const child of childrenOf(node)) this.visit(child);
  }

  private statements(list: Node[]): void {
    const { markup } = this.analysis.script;
    list.forEach((statement, index) => {
      this.lineBreak(this.analysis.flow.breaks.before.get(statement), statement.start);
      // The semicolon also keeps a statement that now starts with a bracket from continuing the one before.
      if (!markup.has(statement))
        this.code.appendRight(statement.start, this.writes ? `;$$f.at=${this.at(statement)};` : ';');
      // Inside a `try`, text that is held back would be lost if the next output threw.
      if (markup.has(statement)) this.markup(statement, markup.has(list[index + 1]!) && this.attempts === 0);
      else this.visit(statement);
    });
  }

  private lineBreak(trimmed: BreakFlow | undefined, offset: number): void {
    const steps = trimmed === undefined ? [] : this.analysis.plan.steps(trimmed);
    if (steps.length > 0)
      this.code.appendRight(offset, `;${[...this.output.text(steps), ...this.output.flush()].join()};`);
  }

  private markup(statement: Node, moreFollows: boolean): void {
    const { script, flow, plan } = this.analysis;
    const piece = flow.pieces.get(statement)!;
    const finish = (): string[] => (moreFollows ? [] : this.output.flush());
    const placeholderEnd = statement.start + PLACEHOLDER.length;
    if (piece.kind === 'text') {
      const steps = this.lineEnds?.restore(plan.steps(piece), piece.at) ?? plan.steps(piece);
      this.code.update(statement.start, placeholderEnd, [...this.output.text(steps), ...finish()].join() || '0');
      return;
    }
    const assignment = script.assignmentOf(statement);
    const part = { start: statement.start, assignment, steps: plan.steps(piece), at: piece.at, moreFollows };
    if (this.parts.emit(part, (node) => this.visit(node))) return;
    if (this.choice(statement, assignment.right, plan.steps(piece), piece.at)) return;
    const [before, after] = this.output.around(plan.steps(piece), piece.at, isInert(assignment.right));
    // The expression may hold markup of its own, so nothing stays held while it is visited.
    const rest = [after, ...this.output.flush()].join();
    this.code.update(statement.start, placeholderEnd + 1, before);
    this.visit(assignment.right);
    this.code.appendLeft(assignment.end, rest);
  }

  /** Compiles the likes of `on ? 'active' : ''` to a choice between static texts. Returns false for any other value. */
  private choice(statement: Node, value: Node, steps: Step[], at: number): boolean {
    if (value.type !== 'ConditionalExpression' || !isInert(value.test)) return false;
    const arms = [value.consequent, value.alternate];
    const literals = arms.map((arm) => arm.type === 'Literal' && arm.value);
    const areWhole = literals.every((text): text is string => typeof text === 'string' && text.isWellFormed());
    const texts = areWhole ? this.output.choices(steps, literals) : undefined;
    if (texts === undefined) return false;
    this.code.update(statement.start, statement.start + PLACEHOLDER.length + 1, `$$f.at=${at},$$v=`);
    this.visit(value.test);
    arms.forEach((arm, index) => this.code.update(arm.start, arm.end, texts[index]!));
    this.code.appendLeft(this.analysis.script.assignmentOf(statement).end, ',$$r.out.writeStatic($$v)');
    return true;
  }

  private name(node: acorn.Identifier): void {
    const code = this.names.codeFor(node);
    if (code === undefined) return;
    const { tree } = this.analysis.script;
    const parent = tree.parent(node);
    const holder = parent.type === 'AssignmentPattern' && parent.left === node ? tree.parent(parent) : parent;
    const isShorthand = holder.type === 'Property' && holder.shorthand;
    this.code.update(node.start, node.end, isShorthand ? `${node.name}:${code}` : code);
  }

  private update(node: Node, target: Node): void {
    const check = this.names.checkBefore(target);
    if (check === undefined) this.children(node);
    else this.wrap(node, `(${check},`, ')');
  }

  private call(node: Node): void {
    const { names, script } = this.analysis;
    const site = names.directives.get(node);
    if (site !== undefined) return this.directive(node as acorn.CallExpression, site);

    // A helper that was written in text may have come from anywhere, so a call outside text checks that none ran.
    // An optional chain is checked as a whole, because brackets inside it would end it.
    const calls = node.type === 'ChainExpression' ? chainLinks(node.expression) : [node];
    const context = calls.map((call) => this.context(call)).find((found) => found !== 'text');
    if (context === undefined || isInChain(node, script.tree)) return this.children(node);
    this.wrap(node, ' $$f.outsideText($$r.here.helperCalls,', `,${literal(context)},${this.at(node)})`);
  }

  private directive(node: acorn.CallExpression, found: DirectiveSite): void {
    const { name, directive, usage } = found;
    const { script, source } = this.analysis;
    const context = this.context(node);
    const isTag = script.isGenerated(node);
    if (directive.movesOutput && context !== 'text')
      throw script.blame(errors.MULLION_NOT_IN_TEXT(isTag ? 'This tag' : name, context), node);
    UP_TO_ARGUMENTS.lastIndex = node.callee.end;
    UP_TO_ARGUMENTS.test(script.code);
    const isPrinted =
      context === 'text' &&
      // The first line break in a <pre> can be kept only in markup that is returned.
      !this.analysis.plan.mayBeFirst(this.analysis.flow.probes.get(node)!) &&
      (usage === 'output' || (usage === 'statement' && Boolean(directive.prints)));
    const attributes = isTag ? attributesOf(node, script) : undefined;
    const keys = literalKeys(node.arguments);
    const isRaw = usage === 'output' && script.tokenOf(node)?.kind === 'raw';
    const within = codeElementOf(context);
    const site = { source, at: this.at(node), usage, isPrinted, isRaw, within, keys, attributes };
    const call = this.constants.name(linkCall(node, found, site, context, script), name);
    const callee = isTag || script.dialect !== 'ejs' ? call : calleeOf(call, name, site, context, this.constants);
    const comma = node.arguments.length > 0 ? ',' : '';
    this.code.update(node.start, UP_TO_ARGUMENTS.lastIndex, ` ${callee}($$f${comma}`);
    for (const argument of node.arguments) this.visit(argument);
  }

  private function(node: FunctionNode): void {
    const outer = this.current;
    this.current = node;
    for (const parameter of node.params) this.visit(parameter);
    if (this.callbacks.tasks.has(node)) this.task(node.body);
    else if (this.analysis.functions.mayBeBorrowed(node) && this.context(node) === 'text') {
      const repay = 'catch($$e){if($$l)$$f.repay($$l);throw $$e}if($$l)return $$f.repay($$l)}';
      const again = this.analysis.names.parametersOf(node).join();
      // The inner function lets a `return` of the author's lead to the end too.
      this.wrap(node.body, `{const $$l=$$f.borrow(${this.at(node)});try{((${again})=>`, `)(${again})}${repay}`, () =>
        this.visit(node.body),
      );
    } else if (this.analysis.functions.helpers.has(node)) {
      const enter = `$$f.enterHelper(${this.at(node)},${this.context(node) === 'text'})`;
      if (node.body.type !== 'BlockStatement') this.wrap(node.body, `(${enter},`, ')', () => this.visit(node.body));
      else {
        this.code.appendLeft(node.body.start + 1, `${enter};`);
        this.visit(node.body);
      }
    } else this.visit(node.body);
    this.current = outer;
  }

  private task(body: Node): void {
    const frame = `{const $$f${++this.tasks}=$$f${this.tasks - 1}.task(),$$f=$$f${this.tasks};`;
    if (body.type === 'BlockStatement') {
      this.code.update(body.start, body.start + 1, frame);
      this.visit(body);
    } else {
      const { code, tree } = this.analysis.script;
      const { end } = tree.parent(body);
      // The expression may stand in brackets.
      this.code.appendLeft(code.lastIndexOf('=>', body.start - 2) + 2, `${frame}return(`);
      this.visit(body);
      this.code.appendLeft(end, ')}');
    }
    this.tasks--;
  }

  /** Other code runs while this waits, so the output that it was writing to is put back afterwards. */
  private await(node: acorn.AwaitExpression): void {
    this.awaits ||= this.current === undefined;
    if (!this.writes) return this.children(node);
    this.code.update(node.start, node.start + 'await'.length, `$$f.resume(await $$f.suspend(${this.at(node)},`);
    this.visit(node.argument);
    this.code.appendLeft(node.end, '))');
  }

  private forAwait(node: acorn.ForOfStatement): void {
    this.awaits ||= this.current === undefined;
    if (!this.writes) return this.children(node);
    const { tree } = this.analysis.script;
    let labelled: Node = node;
    while (tree.parent(labelled).type === 'LabeledStatement') labelled = tree.parent(labelled);
    this.wrap(labelled, '{let $$w=$$f.cursor();try{', '}finally{$$f.restore($$w)}}', () => {
      this.visit(node.left);
      this.visit(node.right);
      this.wrap(node.body, '{$$f.restore($$w);try{', '}finally{$$w=$$f.cursor()}}', () => this.visit(node.body));
    });
  }

  private try(node: acorn.TryStatement): void {
    const attempt = this.analysis.flow.attempts.get(node);
    if (!node.handler || attempt === undefined || !this.writes) return this.children(node);
    this.code.appendLeft(node.handler.body.start + 1, `$$f.recover($$t,${this.staysInText(attempt)});`);
    this.attempts++;
    this.wrap(node, '{const $$t=$$f.attempt();', '}');
    this.attempts--;
  }

  private staysInText(attempt: Attempt): boolean {
    return (attempt.staysInText ??=
      attempt.probes.every((probe) => this.analysis.plan.context(probe) === 'text') &&
      attempt.inner.every((inner) => this.staysInText(inner)));
  }

  private wrap(node: Node, before: string, after: string, inside = (): void => this.children(node)): void {
    this.code.appendRight(node.start, before);
    inside();
    this.code.appendLeft(node.end, after);
  }

  private context(node: Node): string {
    const probe = this.analysis.flow.probes.get(node);
    return probe === undefined ? 'text' : this.analysis.plan.context(probe);
  }

  private at(node: Node): number {
    return this.analysis.script.sourceOffset(node.start);
  }
}

function isInert(node: Node): boolean {
  return !CAN_WRITE.test(node.type) && !isFunction(node) && childrenOf(node).every(isInert);
}

function literalKeys([first, second]: Node[]): string[] | undefined {
  if (first?.type === 'SpreadElement') return undefined;
  if (second?.type !== 'ObjectExpression') return second === undefined ? [] : undefined;
  const keys = second.properties.map((property) => {
    if (property.type !== 'Property' || property.computed || property.kind !== 'init') return undefined;
    return property.key.type === 'Identifier' ? property.key.name : (property.key as acorn.Literal).value;
  });
  return keys.every((key): key is string => typeof key === 'string' && key !== '__proto__')
    ? [...new Set(keys)]
    : undefined;
}

function chainLinks(node: Node): Node[] {
  const inner =
    node.type === 'CallExpression' ? node.callee : node.type === 'MemberExpression' ? node.object : undefined;
  return inner === undefined ? [] : [node, ...chainLinks(inner)];
}

function isInChain(node: Node, tree: SyntaxTree): boolean {
  const parent = tree.parent(node);
  if (parent.type === 'ChainExpression') return true;
  const isLink = (parent.type === 'MemberExpression' && parent.object === node) || tree.callOf(node) !== undefined;
  return isLink && isInChain(parent, tree);
}
