import type { CallExpression } from 'acorn';
import { errors, type MullionError } from '../../../core/errors.js';
import type { DirectiveSite, Names } from '../analysis/scope.js';
import type { Script } from '../syntax/script.js';
import { isFunction, memberName, type Node } from '../syntax/syntax-tree.js';
import type { CallSite, CodeElement, CompiledDirective } from '../vocabulary.js';
import type { Constants } from './constants.js';

type Own = (...args: unknown[]) => unknown;

/** What a linked directive needs of the template's frame. */
interface Caller {
  warn(error: MullionError, at: number): void;
  functionNamed(name: string): Own | undefined;
  callInstead(run: () => unknown, context: string, at: number): unknown;
}

type Linked = (frame: Caller, ...args: unknown[]) => unknown;

/** The function for one call of a directive. An argument that the directive would drop is noted as a mistake. */
export function linkCall(
  node: CallExpression,
  { name, directive }: DirectiveSite,
  site: CallSite,
  context: string,
  script: Script,
): Linked {
  const call = directive.link({ ...site, body: bodyKindOf(node.arguments.at(-1), script) }) as Linked;
  const { takes } = directive;
  if (takes === undefined) return call;
  if (directive.givesWay) return givingWay(call, name, takes, site, context);
  // In EJS, the call may turn out to be of a function in the data.
  const isInDoubt = script.dialect === 'ejs' && countMistake(name, takes, node.arguments.length) !== undefined;
  if (isInDoubt || node.arguments.some(({ type }) => type === 'SpreadElement')) {
    return (frame, ...args) => {
      const mistake = countMistake(name, takes, args.length);
      if (mistake !== undefined) frame.warn(mistake, site.at);
      return call(frame, ...args);
    };
  }
  const mistake = countMistake(name, takes, node.arguments.length) ?? bodyMistake(name, takes, node.arguments);
  if (mistake !== undefined) script.note(mistake, node.arguments[takes.length] ?? node);
  return call;
}

/** The code for a directive in a `.ejs` view, where a function in the data comes before any directive of its name. */
export function calleeOf(linked: string, name: string, site: CallSite, context: string, constants: Constants): string {
  if (name.startsWith('this.')) return linked;
  const own: Linked = (frame, ...args) => callOwn(frame, frame.functionNamed(name)!, args, site, context);
  return `(typeof $$d.${name}==="function"?${constants.name(own, name)}:${linked})`;
}

/** The element whose code a context is. */
export function codeElementOf(context: string): CodeElement | undefined {
  return context === 'code in <script>' ? 'script' : context === 'CSS in <style>' ? 'style' : undefined;
}

/** A call of a directive whose first argument is a string literal. */
export type LiteralCall = readonly [directive: string, name: string, within: CodeElement | undefined];

export function literalCalls({ directives }: Names, contextOf: (call: Node) => string): LiteralCall[] {
  return [...directives].flatMap(([node, { name }]): LiteralCall[] => {
    const [first] = (node as CallExpression).arguments;
    return first?.type === 'Literal' && typeof first.value === 'string'
      ? [[name, first.value, codeElementOf(contextOf(node))]]
      : [];
  });
}

/** Only when a call runs is it known whether the view was passed a function of this name. */
function givingWay(call: Linked, name: string, takes: Takes, site: CallSite, context: string): Linked {
  return (frame, ...args) => {
    const own = frame.functionNamed(name);
    if (own !== undefined) return callOwn(frame, own, args, site, context);
    const mistake = countMistake(name, takes, args.length);
    if (mistake !== undefined) throw mistake;
    return call(frame, ...args);
  };
}

function callOwn(frame: Caller, own: Own, args: unknown[], { usage, at }: CallSite, context: string): unknown {
  const result = frame.callInstead(() => own(...args), context, at);
  return usage === 'statement' ? undefined : result;
}

type Takes = NonNullable<CompiledDirective['takes']>;

function badCall(name: string, takes: Takes, problem: string): MullionError {
  return errors.MULLION_BAD_CALL(`${name}(${takes.join(', ').replaceAll('?', '')})`, problem);
}

function countMistake(name: string, takes: Takes, count: number): MullionError | undefined {
  const needed = takes.filter((parameter) => !parameter.endsWith('?'));
  if (count > takes.length) return badCall(name, takes, `argument ${takes.length + 1} is one too many. Remove it.`);
  return count < needed.length ? badCall(name, takes, `"${needed[count]}" is missing.`) : undefined;
}

function bodyMistake(name: string, takes: Takes, args: Node[]): MullionError | undefined {
  if (!takes.at(-1)?.startsWith('body')) return undefined;
  if (args.slice(1, -1).some(isFunction)) return badCall(name, takes, 'the body must be the last argument.');
  const body = takes.at(-1) === 'body' ? args.at(-1) : args[takes.length - 1];
  const isNoBody = body?.type === 'ObjectExpression' || (body?.type === 'Literal' && body.value === true);
  return isNoBody ? badCall(name, takes, '"body" must be a function, text or Html.') : undefined;
}

function bodyKindOf(node: Node | undefined, script: Script): CallSite['body'] {
  if (node === undefined || !isFunction(node)) return undefined;
  if (node.params.length > 0) return 'scoped';
  if (node.body.type !== 'BlockStatement') return readsSlot(node.body) ? 'forwarding' : 'plain';
  const written = node.body.body.filter((statement) => {
    const token = script.markup.get(statement);
    return statement.type !== 'EmptyStatement' && (token?.kind !== 'text' || token.text.trim() !== '');
  });
  const printsSlot = (statement: Node): boolean =>
    (script.markup.get(statement)?.kind ?? 'text') !== 'text' && readsSlot(script.assignmentOf(statement).right);
  return written.length > 0 && written.every(printsSlot) ? 'forwarding' : 'plain';
}

/** `this.slots.x`, `this.renderSlot(…)` or `$content`. */
function readsSlot(node: Node): boolean {
  if (node.type === 'ChainExpression') return readsSlot(node.expression);
  if (node.type === 'CallExpression') return memberName(node.callee) === 'renderSlot';
  if (node.type !== 'MemberExpression') return node.type === 'Identifier' && node.name === '$content';
  return (node.object.type === 'Identifier' ? node.object.name : memberName(node.object)) === 'slots';
}
