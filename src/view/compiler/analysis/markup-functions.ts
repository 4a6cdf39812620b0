import type { Plan, ProbeFlow } from '../../../html/context/flow.js';
import { errors } from '../errors.js';
import { findTagFunctions } from './message-calls.js';
import type { Names } from './scope.js';
import type { Script } from '../syntax/script.js';
import { type FunctionNode, isFunction, memberName, type Node } from '../syntax/syntax-tree.js';

/** Methods that call their callback at once, and so in the context where it is written. */
const ITERATES = /^(?:forEach|map|flatMap|filter|some|every|find|findIndex|reduce|from|each|times)$/;

/** The functions in a template that write markup, and the rules that keep them safe. */
export class MarkupFunctions {
  /** Function literals given to a directive, each of which gets an output of its own. */
  readonly bodies = new Set<Node>();
  /** The others, which write to their caller's output, with the places that name them. */
  readonly helpers = new Map<Node, Node[] | undefined>();
  private handsOn: boolean | undefined;
  private returning: Set<Node> | undefined;

  constructor(
    private readonly script: Script,
    private readonly names: Names,
  ) {
    const writers = [...script.markup.keys()];
    for (const [call, { usage, directive }] of names.directives) {
      if (usage === 'statement') writers.push(call);
      if (call.type !== 'CallExpression') continue;
      const given =
        directive.takes?.[0] === 'options?' ? [...call.arguments, ...fallbackIn(call.arguments[0])] : call.arguments;
      for (const body of given.filter(isFunction)) this.bodies.add(body);
    }
    for (const body of findTagFunctions(script.tree)) this.bodies.add(body);
    // The list grows as it is read: whoever holds or calls a helper writes markup too.
    for (const writer of writers) {
      const fn = script.tree.enclosingFunction(writer);
      if (fn === undefined || this.has(fn)) continue;
      const uses = names.usesOf(fn);
      this.helpers.set(fn, uses);
      const holder = script.tree.parent(fn);
      if (fn.generator || ('kind' in holder && (holder.kind === 'get' || holder.kind === 'set'))) {
        throw script.blame(errors.MULLION_HIDDEN_CALL(), fn);
      }
      if (fn.async) this.checkAwaited(fn, uses);
      const inline = script.tree.receiverOf(fn) ?? script.tree.callOf(fn);
      for (const use of inline ? [fn] : (uses ?? [])) if (!this.isGivenToDirective(use)) writers.push(use);
    }
  }

  has(fn: Node): boolean {
    return this.bodies.has(fn) || this.helpers.has(fn);
  }

  /** Whether a widget's code may come to call this helper, and can be given its markup as the result. */
  mayBeBorrowed(fn: FunctionNode): boolean {
    if (!this.helpers.has(fn) || fn.async || fn.body.type !== 'BlockStatement' || this.runsInPlace(fn)) return false;
    const { tree } = this.script;
    this.handsOn ??= [...this.helpers].some(([helper, uses]) =>
      (uses ?? [helper]).some((use) => !this.runsInPlace(use) && !this.isGivenToDirective(use)),
    );
    this.returning ??= new Set(
      tree.nodes.flatMap(
        (node) => (node.type === 'ReturnStatement' && node.argument && tree.enclosingFunction(node)) || [],
      ),
    );
    return this.handsOn && !this.returning.has(fn);
  }

  /** Refuses a helper whose markup would land in another context than it was escaped for. */
  checkContexts(plan: Plan, probes: ReadonlyMap<Node, ProbeFlow>): void {
    const { tree } = this.script;
    for (const [fn, uses] of this.helpers) {
      const written = plan.context(probes.get(fn)!);
      // One that is written in text may be handed to other views; each call outside text is checked when it runs.
      if (written !== 'text' && uses === undefined && !this.runsInPlace(fn)) {
        throw this.script.blame(errors.MULLION_WRONG_CONTEXT(written, 'a place that cannot be known'), fn);
      }
      for (const use of uses ?? []) {
        const used = this.isGivenToDirective(use) ? 'text' : plan.context(probes.get(use)!);
        const handedOn = written === 'text' && tree.callOf(use) === undefined;
        if (used !== written && !handedOn) throw this.script.blame(errors.MULLION_WRONG_CONTEXT(written, used), use);
      }
    }
  }

  private runsInPlace(fn: Node): boolean {
    const receiver = this.script.tree.receiverOf(fn);
    return receiver ? ITERATES.test(memberName(receiver.callee) ?? '') : this.script.tree.callOf(fn) !== undefined;
  }

  private isGivenToDirective(node: Node): boolean {
    const receiver = this.script.tree.receiverOf(node);
    return receiver !== undefined && this.names.directives.has(receiver);
  }

  private checkAwaited(fn: FunctionNode, uses: Node[] | undefined): void {
    const { tree } = this.script;
    for (const use of uses ?? [fn]) {
      const call = tree.callOf(use);
      const awaited = call !== undefined && tree.parent(call).type === 'AwaitExpression';
      if (!awaited && !this.isGivenToDirective(use)) throw this.script.blame(errors.MULLION_ASYNC_MARKUP(), use);
    }
  }
}

/** The `fallback` among the options of `boundary` or `defer`, which they run as a body. */
function fallbackIn(options: Node | undefined): Node[] {
  return (options?.type === 'ObjectExpression' ? options.properties : []).flatMap((each) =>
    each.type === 'Property' &&
    each.kind === 'init' &&
    !each.computed &&
    each.key.type === 'Identifier' &&
    each.key.name === 'fallback'
      ? each.value
      : [],
  );
}
