import { distance } from 'fastest-levenshtein';
import type TS from 'typescript';
import { memberName, type Node } from '../../../view/compiler/syntax/syntax-tree.js';
import type { DataFlow } from '../data.js';
import type { Graph } from '../names/graph.js';
import type { TypeScript } from '../types/compiler.js';
import { type Judge, NO_SUCH_PROPERTY } from '../types/judge.js';
import type { ViewFile } from '../views/view-file.js';
import { Callers, dataBehind } from './callers.js';
import type { Inference } from './inference.js';

/** Weighs what TypeScript finds only because of inferred types, which their author never promised. */
export class InferredMistakes {
  private readonly callers: Callers;
  /** The properties that views add to objects. */
  private added: Set<string | undefined> | undefined;

  constructor(
    private readonly ts: TypeScript,
    private readonly graph: Graph,
    data: DataFlow,
    private readonly inference: Inference,
  ) {
    this.callers = new Callers(graph, data, inference);
  }

  /** What to add to the diagnostic's message, or undefined if it may be no mistake. `origin` is its offset in the script. */
  explain(view: ViewFile, diagnostic: TS.Diagnostic, origin: number, judge: Judge): string | undefined {
    if (!judge.isMistake(diagnostic, 'inferred')) return undefined;
    const { types } = this.inference.of(view);
    const { tree } = view.script;
    const key = judge.breachIn(diagnostic)?.key;
    let node = tree.nodes.findLast(({ start, end }) => start <= origin && origin < end) ?? tree.program;
    // At a call's name, the complaint is of what the call inherits.
    let names = key !== undefined && tree.callOf(node) ? [key] : [];
    for (; names.length === 0 && !/Statement$|^Program$/.test(node.type); node = tree.parent(node))
      names = [...dataBehind(view, node)].filter((name) => types.has(name));
    const origins = this.callers.describe(view, names.length > 0 ? names : [...types.keys()].slice(0, 1));

    if (!NO_SUCH_PROPERTY.includes(diagnostic.code)) {
      const isDoubtful = names.some((name) => this.inference.isDoubtful(view, name));
      return isDoubtful || this.wasWidened(diagnostic, judge) ? undefined : origins;
    }
    return this.mayExist(view, judge.nodeOf(diagnostic), judge) ? undefined : origins;
  }

  /** Whether the object may have the property after all. */
  private mayExist(view: ViewFile, name: TS.Node, judge: Judge): boolean {
    const { ts } = this;
    const { checker } = judge;
    const read = judge.readAt(name);
    if (read === undefined) return false;
    const { key: text, type, binding } = read;
    const choices = (type.isUnion() ? type.types : [type]).map((each) => checker.getApparentType(each));
    // A class in JavaScript need not list its members, and nor does a dictionary.
    const isLoose = (each: TS.Type): boolean =>
      each.getStringIndexType() !== undefined ||
      each
        .getSymbol()
        ?.declarations?.some((node) => ts.isClassLike(node) && node.flags & ts.NodeFlags.JavaScriptFile) === true;
    if (choices.some(isLoose) || this.isAdded(text)) return true;
    const near = judge.meantAt(name);
    // A view may serve more callers than it has today, and cannot cast to a subclass.
    const isRead = (node: Node): boolean =>
      binding ? node.type === 'Identifier' && node.name === binding.name.getText() : memberName(node) === text;
    const isOptional =
      binding?.initializer !== undefined || view.script.tree.nodes.some((node) => isRead(node) && isTested(node, view));
    return isOptional && (near === undefined || !isSlipFor(text, near));
  }

  private isAdded(name: string): boolean {
    this.added ??= new Set(
      [...this.graph.views.keys()].flatMap(({ script }) =>
        script.tree.nodes.flatMap((node) => (node.type === 'AssignmentExpression' ? [memberName(node.left)] : [])),
      ),
    );
    return this.added.has(name);
  }

  /** Without a declaration to go by, TypeScript forgets that the `'warm'` which a caller passed is more than a string. */
  private wasWidened(diagnostic: TS.Diagnostic, judge: Judge): boolean {
    const { ts } = this;
    if (!/^Type '(?:string|number|boolean)\b/.test(ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n')))
      return false;
    const { parent } = judge.nodeOf(diagnostic);
    const value = ts.isPropertyAssignment(parent) ? parent.initializer : (judge.nodeOf(diagnostic) as TS.Expression);
    const wanted = judge.checker.getContextualType(value);
    const { StringLiteral, NumberLiteral, TemplateLiteral, EnumLike } = ts.TypeFlags;
    const choices = wanted?.isUnion() ? wanted.types : [wanted];
    return choices.some((each) => !each || each.flags & (StringLiteral | NumberLiteral | TemplateLiteral | EnumLike));
  }
}

/** One wrong letter, or the right ones in another order. A suggestion may be further off, as `made` is from `badge`. */
function isSlipFor(written: string, meant: string): boolean {
  const letters = (word: string): string => [...word.toLowerCase().replaceAll('_', '')].sort().join('');
  return distance(written, meant) <= 1 || letters(written) === letters(meant);
}

/** Whether the code asks if a value is there, as `if (item.icon)` and `item.icon ?? ''` do. */
function isTested(node: Node, view: ViewFile): boolean {
  const parent = view.script.tree.parent(node);
  switch (parent.type) {
    case 'IfStatement':
    case 'ConditionalExpression':
      return parent.test === node;
    case 'LogicalExpression':
      return parent.left === node || isTested(parent, view);
    case 'UnaryExpression':
      return parent.operator === '!' || parent.operator === 'typeof';
    case 'BinaryExpression':
      return [parent.left, parent.right].some((side) =>
        side.type === 'Literal' ? side.raw === 'null' : side.type === 'Identifier' && side.name === 'undefined',
      );
    case 'MemberExpression':
      return parent.optional && parent.object === node;
    case 'CallExpression':
      return parent.optional && parent.callee === node;
    default:
      return parent.type === 'ChainExpression' && isTested(parent, view);
  }
}
