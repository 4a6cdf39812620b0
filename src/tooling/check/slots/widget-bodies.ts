import type { CallExpression } from 'acorn';
import type { MarkupFunctions } from '../../../view/compiler/analysis/markup-functions.js';
import type { Names } from '../../../view/compiler/analysis/scope.js';
import type { Script } from '../../../view/compiler/syntax/script.js';
import { isFunction, type Node } from '../../../view/compiler/syntax/syntax-tree.js';
import type { Fill, WidgetBody } from '../reference.js';
import { literalsIn } from '../views/references.js';

interface Program {
  script: Script;
  names: Names;
  functions: MarkupFunctions;
}

interface Open {
  call: CallExpression;
  body: WidgetBody;
  /** The block that each slot was first sure to be filled in. */
  filledIn: Map<string, Node>;
}

const IS_BLOCK = /^(?:Program|BlockStatement|SwitchCase)$/;
const ALWAYS_RUNS = /^(?:ExpressionStatement|VariableDeclarat(?:ion|or)|AssignmentExpression|AwaitExpression)$/;

/**
 * What each call of a widget in a template gives it as its body. A `beginWidget` is left out unless its `endWidget`
 * is in the same block of code, since it cannot be told otherwise which widget a slot is for.
 */
export function findBodies(program: Program): Map<CallExpression, WidgetBody> {
  return new BodyFinder(program).find();
}

class BodyFinder {
  private readonly bodies = new Map<CallExpression, WidgetBody>();
  private readonly open: Open[] = [];
  /** Whether a function fills a slot, or begins or ends a widget, for whichever body calls it. */
  private helpers: 'fill' | 'move' | undefined;

  constructor(private readonly program: Program) {}

  find(): Map<CallExpression, WidgetBody> {
    const { script, names } = this.program;
    for (const node of names.directives.size > 0 ? script.tree.nodes : []) {
      while (this.endsByItself(this.open.at(-1), node)) this.open.pop();
      const token = script.markup.get(node);
      const name = names.directives.get(node)?.name.replace('this.', '');
      const call = node as CallExpression;
      if (token?.kind === 'text' && token.text.trim() !== '') this.noteText(node);
      else if (name === 'widget' || name === 'dynamic') this.whole(call);
      else if (name === 'beginWidget') this.begin(call);
      else if (name === 'endWidget') this.end(call);
      else if (name === 'slot') this.fill(call);
    }
    for (const { call } of this.open) if (!this.bodies.has(call)) this.doubt(call);
    for (const body of this.helpers === 'fill' ? this.bodies.values() : []) body.open = true;
    return this.helpers === 'move' ? new Map<CallExpression, WidgetBody>() : this.bodies;
  }

  /** A body that is an argument ends with its call. */
  private endsByItself(open: Open | undefined, next: Node): boolean {
    return open !== undefined && this.bodies.has(open.call) && next.start >= open.call.end;
  }

  private whole(call: CallExpression): void {
    const given = call.arguments.find((each, index) => index > 0 && isFunction(each)) ?? call.arguments[2];
    const body = this.begin(call);
    body.open =
      call.arguments.some(({ type }) => type === 'SpreadElement') || (given !== undefined && !isFunction(given));
    this.bodies.set(call, body);
  }

  private begin(call: CallExpression): WidgetBody {
    const start = { text: '', at: this.program.script.sourceOffset(call.start) };
    const { name, usage } = this.program.names.directives.get(call)!;
    const isHeld = name.endsWith('beginWidget') && usage === 'value';
    const body: WidgetBody = { start, fills: [], open: false, hasText: false, isHeld };
    this.open.push({ call, body, filledIn: new Map() });
    return body;
  }

  private end(call: CallExpression): void {
    const open = this.open.pop();
    const block = this.blockOf(call);
    if (open === undefined || block === undefined || block !== this.blockOf(open.call)) {
      this.doubt(call);
      return open && this.doubt(open.call);
    }
    this.bodies.set(open.call, open.body);
  }

  private doubt(call: Node): void {
    const fn = this.program.script.tree.enclosingFunction(call);
    if (fn !== undefined && !this.program.functions.bodies.has(fn)) this.helpers = 'move';
  }

  private noteText(node: Node): void {
    const open = this.open.at(-1);
    if (open !== undefined && this.isDirectlyIn(node, open.call)) open.body.hasText = true;
  }

  private fill(call: CallExpression): void {
    const { script } = this.program;
    const open = this.open.at(-1);
    if (open === undefined || !this.isDirectlyIn(call, open.call)) return void (this.helpers ??= 'fill');
    const [name, second] = call.arguments;
    const names = literalsIn(name, script);
    const isPlain = name?.type === 'Literal';
    open.body.open ||= !isPlain;
    const last = call.arguments.at(-1)!;
    const isScoped = call.arguments.length > 1 && isFunction(last) && last.params.length > 0;
    const earlier = isPlain ? open.filledIn.get(names[0]?.text ?? '') : undefined;
    const shared: Omit<Fill, 'name'> = {
      mayHaveProps: second !== undefined && !isFunction(second) && second.type !== 'Literal',
      isRepeat: earlier !== undefined && earlier.end >= call.end,
      scopedBody: isScoped ? [last.start, last.end] : undefined,
    };
    open.body.fills.push(...names.map((each) => ({ name: each, ...shared })));
    // A value may be another widget's unfilled slot, which fills nothing.
    const block = isPlain && (isFunction(last) || last.type === 'Literal') ? this.blockOf(call) : undefined;
    if (block !== undefined && !shared.isRepeat) open.filledIn.set(names[0]?.text ?? '', block);
  }

  /** Whether a node runs as part of a body: not in a slot of it, nor in a function that is called from elsewhere. */
  private isDirectlyIn(node: Node, call: Node): boolean {
    const { script, functions } = this.program;
    const fn = script.tree.enclosingFunction(node);
    const receiver = fn && script.tree.receiverOf(fn);
    if (fn === undefined || fn.start < call.start || receiver === call) return true;
    return receiver !== undefined && !functions.bodies.has(fn) && this.isDirectlyIn(fn, call);
  }

  /** The block that runs a call whenever it gets as far as the call's statement. */
  private blockOf(node: Node): Node | undefined {
    const parent = this.program.script.tree.parent(node);
    return IS_BLOCK.test(parent.type) ? parent : ALWAYS_RUNS.test(parent.type) ? this.blockOf(parent) : undefined;
  }
}
