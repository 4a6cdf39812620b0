import { Html } from '../../../html/html.js';
import type { Constants } from '../emit/constants.js';
import { errors } from '../errors.js';
import type { MarkupFunctions } from './markup-functions.js';
import type { Names } from './scope.js';
import type { Script } from '../syntax/script.js';
import { memberName, type Node } from '../syntax/syntax-tree.js';
import type { Wrappers } from '../emit/wrappers.js';

/** What these give is always meant for the page, so a statement prints it, as it does a directive's markup. */
const PRINTED = new Set(['$attrs', '$content', '$format', '$html', '$t']);

const PURE_FUNCTION = /^(?:\$url|\$asset|String|Number|encodeURI(?:Component)?|JSON\.stringify|Math\.\w+)$/;
const PURE_METHOD = /^(?:join|trim|pad(?:Start|End)|to(?:Fixed|String|ISOString|(?:Upper|Lower)Case|Locale\w+))$/;
/** These are called for their effect, whatever they return. */
const EFFECT = /^(?:forEach|push|pop|shift|unshift|splice|sort|reverse|set|add|delete|log)$/;

/** What generated code needs of its frame. */
interface Warner {
  warn(error: Error, at: number): void;
}

/** The statements whose value would be thrown away, as in `<% name %>` and EJS's `<%- name %>`. */
export class DroppedValues {
  /** Expressions that print after all. */
  readonly printed = new Set<Node>();
  /** Calls whose result only the running template knows. */
  private readonly calls: Node[] = [];

  constructor(
    private readonly script: Script,
    private readonly names: Names,
    functions: MarkupFunctions,
  ) {
    const { tree, markup } = script;
    for (const node of tree.nodes) {
      if (node.type !== 'ExpressionStatement' || markup.has(node) || script.isGenerated(node)) continue;
      // In a `try`, an expression may be there to see whether it throws.
      const isTried = tree.parent(tree.parent(node)).type === 'TryStatement';
      const fn = tree.enclosingFunction(node);
      const writes = fn === undefined || functions.has(fn);
      const results = resultsOf(node.expression);
      const printed = results.filter((result) => writes && PRINTED.has(this.rootOf(result) ?? ''));
      for (const result of printed) this.printed.add(result);
      if (printed.length === 0 && results.every((result) => this.isPure(result))) {
        if (node.directive !== 'use strict' && !isTried)
          script.note(errors.MULLION_DROPPED_VALUE(this.isDashed(node)), node);
      } else if (writes) {
        for (const result of results)
          if (!this.printed.has(result) && this.isUnknownCall(result)) this.calls.push(result);
      }
    }
  }

  /** Has each such call warn if it returns markup. One that returns nothing costs a comparison. */
  watchCalls(wrappers: Wrappers, constants: Constants): void {
    for (const call of this.calls) {
      const details = `${this.script.sourceOffset(call.start)},${this.isDashed(call)}`;
      wrappers.add(call, '(($$v=', `)!==undefined&&${constants.name(checkResult, 'dropped')}($$f,$$v,${details}))`);
    }
  }

  /** Whether a node starts a tag that opens as EJS's raw output does. */
  private isDashed(node: Node): boolean {
    const token = this.script.tokenOf(node);
    return token?.isDashed === true && token.at === this.script.sourceOffset(node.start);
  }

  /** The undeclared name that is read, or whose function or method is called. */
  private rootOf(node: Node): string | undefined {
    const callee = node.type === 'CallExpression' ? node.callee : node.type === 'TaggedTemplateExpression' && node.tag;
    const root = !callee ? node : callee.type === 'MemberExpression' ? callee.object : callee;
    if (root.type !== 'Identifier' || !this.names.free.has(root)) return undefined;
    return Boolean(callee) === (root.name === '$content') ? undefined : root.name;
  }

  private isPure(node: Node): boolean {
    if (node.type === 'ChainExpression') return this.isPure(node.expression);
    if (node.type !== 'CallExpression')
      return /^(?:Identifier|Literal|TemplateLiteral|Member|Binary|Array)/.test(node.type);
    const [root = '', method] = [this.rootOf(node), memberName(node.callee)];
    const name = method === undefined ? root : `${root}.${method}`;
    return PRINTED.has(root) || PURE_FUNCTION.test(name) || PURE_METHOD.test(method ?? '');
  }

  private isUnknownCall(node: Node): boolean {
    const call =
      node.type === 'AwaitExpression' ? node.argument : node.type === 'ChainExpression' ? node.expression : node;
    if (this.names.directives.has(call)) return false;
    if (call.type !== 'CallExpression') return this.isDashed(node) && /^(?:Await|New)/.test(node.type);
    const isEngines = this.rootOf(call)?.startsWith('$') === true;
    return (!isEngines || this.isDashed(node)) && !EFFECT.test(memberName(call.callee) ?? '');
  }
}

/** The expressions that may give a statement its value. */
function resultsOf(expression: Node): Node[] {
  const results: Node[] = [];
  const ahead = [expression];
  for (let node = ahead.pop(); node !== undefined; node = ahead.pop()) {
    if (node.type === 'ConditionalExpression') ahead.push(node.alternate, node.consequent);
    else if (node.type === 'LogicalExpression') ahead.push(node.right);
    else results.push(node);
  }
  return results;
}

function checkResult(frame: Warner, result: unknown, at: number, isDashed: boolean): void {
  const first: unknown = Array.isArray(result) ? result[0] : result;
  const isText = typeof first === 'string' ? first !== '' : typeof first === 'number' || first instanceof Date;
  if (first instanceof Html || (isDashed && isText)) frame.warn(errors.MULLION_DROPPED_VALUE(isDashed), at);
}
