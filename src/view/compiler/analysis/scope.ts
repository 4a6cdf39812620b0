import type { CallExpression, Identifier } from 'acorn';
import type { analyze, Reference, ScopeManager } from 'eslint-scope';
import { onFirstUse } from '../../../core/on-first-use.js';
import { suggest } from '../../../core/suggest.js';
import { notHoisted } from '../ejs/hoisting.js';
import { errors } from '../errors.js';
import { PLACEHOLDER, type Script } from '../syntax/script.js';
import { type FunctionNode, memberName, type Node } from '../syntax/syntax-tree.js';
import type { CompiledDirective, Usage, Vocabulary } from '../vocabulary.js';
import { directiveForTag } from '../widget-tags/tag-calls.js';

// Its CommonJS build loads several times as fast as its module.
const eslintScope = onFirstUse<{ analyze: typeof analyze }>('eslint-scope');

export interface DirectiveSite {
  name: string;
  directive: CompiledDirective;
  usage: Usage;
  /** The call, with the `await` before it if there is one. */
  whole: Node;
}

/** How a name that the template does not declare is read. An `update` is the likes of `count++`. */
export type Access = 'required' | 'optional' | 'update';

const MAPS = /^(?:map|flatMap|from)$/;

/** What each name in a template refers to. */
export class Names {
  readonly directives = new Map<Node, DirectiveSite>();
  readonly free = new Map<Node, Access>();
  /** Undeclared names that the template assigns to, which become its own variables. */
  readonly assigned = new Set<string>();
  /** Every name that the template uses and does not declare. */
  readonly undeclared: ReadonlySet<string>;
  /** The uses of those names, other than of a directive's or of the one for all the data. */
  readonly references: readonly Reference[];
  /** What the view calls all its data. */
  readonly dataName: 'it' | 'locals';
  readonly scopes: ScopeManager;
  private readonly followed = new Set<Node>();
  private readonly written: ReadonlySet<string> | undefined;

  constructor(
    private readonly script: Script,
    private readonly vocabulary: Vocabulary,
  ) {
    this.dataName = this.isEjs ? 'locals' : 'it';
    this.scopes = eslintScope().analyze(script.tree.program as never, {
      ecmaVersion: 2024,
      sourceType: 'module',
      ignoreEval: true,
    });
    for (const { name, identifiers } of this.scopes.scopes.flatMap((scope) => scope.variables)) {
      if (name.startsWith(PLACEHOLDER)) throw this.reserved(identifiers[0] as Identifier, 'cannot be declared');
    }
    for (const node of script.tree.nodes) {
      if (node.type === 'ThisExpression') this.noteMethod(node);
    }
    const references = (this.scopes.globalScope?.through ?? []).filter(this.isEjs ? notHoisted(script) : Boolean);
    this.undeclared = new Set(references.map(({ identifier }) => identifier.name));
    this.written = new Set(references.filter((each) => each.isWrite()).map(({ identifier }) => identifier.name));
    this.references = references.filter((reference) => this.isData(reference));
    this.classify(this.references);
  }

  private get isEjs(): boolean {
    return this.script.dialect === 'ejs';
  }

  /** Whether a node is the engine's `$part`, and not a site's global of that name. */
  isPart(node: Node): boolean {
    return (
      node.type === 'Identifier' &&
      node.name === '$part' &&
      this.free.has(node) &&
      !this.vocabulary.globals.has('$part')
    );
  }

  /** The places that read the name of a function: undefined when it has none. */
  usesOf(fn: FunctionNode): Node[] | undefined {
    const parent = this.script.tree.parent(fn);
    const named = parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier';
    if (!named && fn.type !== 'FunctionDeclaration') return undefined;
    const [variable] = this.scopes.getDeclaredVariables((named ? parent : fn) as never);
    return variable?.references.filter((use) => use.isRead()).map((use) => use.identifier as Identifier);
  }

  parametersOf(fn: FunctionNode): string[] {
    const variables = this.scopes.getDeclaredVariables(fn as never);
    return variables.filter(({ defs }) => defs.some(({ type }) => type === 'Parameter')).map(({ name }) => name);
  }

  private isData({ identifier }: Reference): boolean {
    const { tree, markup } = this.script;
    const node = identifier as Identifier;
    const parent = tree.parent(node);
    if (
      node.name === PLACEHOLDER &&
      [parent, tree.parent(parent)].some((up) => markup.has(up) && up.start === node.start)
    ) {
      return false;
    }
    const call = tree.callOf(node);
    if (call !== undefined && this.noteDirective(call, node.name)) return false;
    return node.name !== this.dataName && node.name !== 'undefined';
  }

  private classify(references: readonly Reference[]): void {
    const initialised = new Set<string>();
    for (const reference of references) {
      const node = reference.identifier as Identifier;
      if (node.name.startsWith('$')) this.checkEngineName(node, reference.isWrite());
      if (!reference.isWrite()) continue;
      this.assigned.add(node.name);
      const parent = this.script.tree.parent(node);
      const fillsIn = parent.type === 'AssignmentExpression' && ['??=', '||='].includes(parent.operator);
      if (reference.isWriteOnly() || fillsIn) initialised.add(node.name);
    }
    for (const reference of references) {
      const node = reference.identifier as Identifier;
      if (initialised.has(node.name)) continue;
      this.free.set(node, reference.isWrite() ? 'update' : this.isOptional(node) ? 'optional' : 'required');
    }
  }

  private checkEngineName(node: Identifier, isWrite: boolean): void {
    const { variables, globals } = this.vocabulary;
    if (this.isEjs && !variables.has(node.name) && !node.name.startsWith(PLACEHOLDER)) return;
    if (isWrite) throw this.reserved(node, 'cannot be assigned to');
    if (variables.has(node.name) || globals.has(node.name)) return;
    const error = this.reserved(node, 'does not exist');
    error.message += suggest(node.name, variables.keys());
    throw error;
  }

  private reserved(node: Identifier, problem: string): Error {
    return this.script.blame(errors.MULLION_RESERVED_NAME(node.name, problem), node);
  }

  private isOptional(node: Node): boolean {
    const parent = this.script.tree.parent(node);
    switch (parent.type) {
      case 'UnaryExpression':
        return parent.operator === 'typeof';
      case 'LogicalExpression':
        // In `a ?? b ?? c`, b is optional too.
        return parent.operator === '??' && (parent.left === node || this.isOptional(parent));
      case 'MemberExpression':
        return parent.optional && parent.object === node;
      case 'CallExpression':
        return parent.optional && parent.callee === node;
      default:
        return false;
    }
  }

  private noteMethod(self: Node): void {
    const { tree } = this.script;
    const member = tree.parent(self);
    const call = tree.callOf(member);
    if (call !== undefined) this.noteDirective(call, `this.${memberName(member)}`);
  }

  private noteDirective(call: CallExpression, spelling: string): boolean {
    const isTag = spelling.startsWith(PLACEHOLDER) && this.script.isGenerated(call);
    const name = isTag ? spelling.slice(PLACEHOLDER.length) : spelling;
    const directive = isTag ? directiveForTag(name, this.vocabulary) : this.vocabulary.directives.get(name);
    if (directive === undefined || call.optional) return false;
    if ((directive.givesWay || (this.isEjs && !isTag)) && this.written?.has(name)) return false;
    const parent = this.script.tree.parent(call);
    const whole = parent.type === 'AwaitExpression' ? parent : call;
    this.directives.set(call, { name, directive, usage: this.usageOf(whole), whole });
    return true;
  }

  /** Whether nothing uses what a function returns, so that a directive which it returns can only be meant to print. */
  private isResultDropped(fn: FunctionNode): boolean {
    if (this.followed.has(fn)) return false;
    this.followed.add(fn);
    const uses = this.usesOf(fn) ?? [fn];
    const dropped = uses.filter((use) => this.dropsResult(use));
    this.followed.delete(fn);
    // An async one cannot print, since nothing waits for it.
    if (dropped.length === uses.length && !fn.async) return uses.length > 0;
    for (const use of dropped) this.script.note(errors.MULLION_RESULT_DROPPED(), use);
    return false;
  }

  private dropsResult(use: Node): boolean {
    const { tree } = this.script;
    const [call, receiver] = [tree.callOf(use), tree.receiverOf(use)];
    if (call !== undefined) return this.usageOf(call) === 'statement';
    const method = receiver && memberName(receiver.callee);
    return method === 'forEach' || (MAPS.test(method ?? '') && this.usageOf(receiver!) === 'statement');
  }

  private usageOf(node: Node): Usage {
    const { tree, markup } = this.script;
    const parent = tree.parent(node);
    switch (parent.type) {
      case 'ExpressionStatement':
        return 'statement';
      case 'AssignmentExpression':
        return markup.has(tree.parent(parent)) ? 'output' : 'value';
      case 'LogicalExpression':
        return parent.right === node ? this.usageOf(parent) : 'value';
      case 'ConditionalExpression':
        return parent.test === node ? 'value' : this.usageOf(parent);
      case 'SequenceExpression':
        return parent.expressions.at(-1) === node ? this.usageOf(parent) : 'statement';
      case 'ArrowFunctionExpression':
        return parent.body === node && this.isResultDropped(parent) ? 'statement' : 'value';
      default:
        return 'value';
    }
  }
}
