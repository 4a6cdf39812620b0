import type TS from 'typescript';
import { nearest } from '../../../core/suggest.js';
import type { TypeScript } from './compiler.js';

/** How much a file has said about its types, and so how much of TypeScript's view of it is to be believed. */
export type Standard = 'declared' | 'inferred';

export interface Breach {
  /** The contract's function. */
  callee: string;
  key: string | undefined;
}

/** The second comes with a suggestion. */
export const NO_SUCH_PROPERTY = [2339, 2551];
const NO_SUCH_NAME = [2304, 2552, 2580, 2584, 2591, 2868];
const NOT_ASSIGNABLE = [2322, 2345, 2353, 2559, 2561, 2739, 2740, 2741, 2820];

/** Code that runs as meant: private members, arithmetic on dates, needless tests, a very long view, an untyped `this`. */
const HARMLESS = [2341, 2445, 2446, 2356, 2362, 2363, 2365, 2454, 2774, 2801, 2869, 2871, 2872, 2873, 2881, 2563, 2683];

/** A template cannot cast, so a value of which nothing is known may be anything. */
const IS_VAGUE = /^(?:Argument of type|Type|Property .* on type|.* is of type) '(?:unknown|\{\}|object)(?: \| \w+)*'/;
const IS_NULLISH = /^Type '(?:null|undefined)' is not/;
/** Outside an annotation, JavaScript forgets that `'date'` is more than a string, and that a pair is more than a list. */
const WAS_WIDENED =
  /^Type '(?:string|number)' is not assignable to type '(?!string|number|boolean)|^(?:Target requires|Source provides no match)/;

const HAS_SIGNATURE = /^\$\$(?:fills\d|passes\(|boundary$|(?:ap|pre)pendBlock$)/;

/** Tells TypeScript's complaints that are mistakes from those that only show how little it knows. */
export class Judge {
  constructor(
    private readonly ts: TypeScript,
    readonly checker: TS.TypeChecker,
  ) {}

  /** Undefined unless the complaint is of a value that a view or a widget cannot take. */
  breachIn(diagnostic: TS.Diagnostic): Breach | undefined {
    const { ts } = this;
    if (!NOT_ASSIGNABLE.includes(diagnostic.code)) return undefined;
    const start = diagnostic.start!;
    const holdsIt = (up: TS.Node): boolean =>
      ts.isBlock(up) || (ts.isCallOrNewExpression(up) && up.expression.end <= start);
    const call = ts.findAncestor(this.nodeOf(diagnostic), holdsIt);
    if (call === undefined || !ts.isCallExpression(call)) return undefined;
    const [callee] = /^\$\$takes\d+(?=(?:inherited)?$)/.exec(call.expression.getText()) ?? [];
    const [data] = call.arguments;
    const property =
      data && ts.isObjectLiteralExpression(data) && data.properties.find(({ pos, end }) => pos <= start && start < end);
    return callee === undefined
      ? undefined
      : { callee, key: property ? property.name?.getText().replace(/['"]/g, '') : undefined };
  }

  isMistake(diagnostic: TS.Diagnostic, standard: Standard): boolean {
    const { ts } = this;
    const { code, file, messageText } = diagnostic;
    // From 6000 on come unused names, implicit `any` and the form of JSDoc; 18047 to 18049 are about null.
    if (HARMLESS.includes(code) || (code >= 6000 && (code < 18047 || code > 18049))) return false;
    const lines = ts
      .flattenDiagnosticMessageText(messageText, '\n')
      .split('\n')
      .map((line) => line.trim());
    if (lines.some((line) => IS_VAGUE.test(line))) return false;
    const isJavaScript = (file!.flags & ts.NodeFlags.JavaScriptFile) !== 0;
    if (isJavaScript && lines.length > 1 && WAS_WIDENED.test(lines.at(-1)!)) return false;

    if (this.breaksSignature(diagnostic)) return standard === 'declared' || !IS_NULLISH.test(lines.at(-1)!);
    if (NO_SUCH_PROPERTY.includes(code)) return this.lacksProperty(this.nodeOf(diagnostic), standard);
    // Without @types/node, TypeScript knows nothing of `URL` or `console`.
    if (
      NO_SUCH_NAME.includes(code) &&
      file!.text.slice(diagnostic.start, diagnostic.start! + diagnostic.length!) in globalThis
    )
      return false;
    return standard === 'declared' || (this.breachIn(diagnostic) !== undefined && !IS_NULLISH.test(lines.at(-1)!));
  }

  /** Whether the complaint is of a directive's own argument, or of the names that a scoped slot passes or takes. */
  private breaksSignature(diagnostic: TS.Diagnostic): boolean {
    const { ts } = this;
    const node = this.nodeOf(diagnostic);
    const isParameter = ts.isBindingElement(node.parent ?? node) && NO_SUCH_PROPERTY.includes(diagnostic.code);
    if (!isParameter && !NOT_ASSIGNABLE.includes(diagnostic.code)) return false;
    const call = ts.findAncestor(
      node,
      (up) => ts.isBlock(up) || (ts.isCallExpression(up) && up.expression.end <= node.pos),
    );
    return call !== undefined && ts.isCallExpression(call) && HAS_SIGNATURE.test(call.expression.getText());
  }

  /** The read that a complaint of a missing property is about: `user.name`, or `{ name } = user`. */
  readAt(name: TS.Node): { key: string; type: TS.Type; binding?: TS.BindingElement } | undefined {
    const { ts, checker } = this;
    const { parent } = name;
    const typeAt = (node: TS.Node): TS.Type => checker.getNonNullableType(checker.getTypeAtLocation(node));
    if (ts.isPropertyAccessExpression(parent)) return { key: parent.name.text, type: typeAt(parent.expression) };
    if (!ts.isBindingElement(parent) || !ts.isObjectBindingPattern(parent.parent) || !ts.isIdentifier(name))
      return undefined;
    return { key: name.text, type: typeAt(parent.parent), binding: parent };
  }

  /** The property that a missing one is most likely a slip for. */
  meantAt(name: TS.Node): string | undefined {
    const read = this.readAt(name);
    if (read === undefined) return undefined;
    const choices = read.type.isUnion() ? read.type.types : [read.type];
    const names = choices
      .flatMap((each) => this.checker.getApparentType(each).getProperties())
      .map((each) => each.name);
    return nearest(read.key, names);
  }

  /** Whether the complaint is of a name in a destructuring, which is an error only where the types were declared. */
  isOfPattern(diagnostic: TS.Diagnostic): boolean {
    if (!NO_SUCH_PROPERTY.includes(diagnostic.code) || this.breaksSignature(diagnostic)) return false;
    return this.readAt(this.nodeOf(diagnostic))?.binding !== undefined;
  }

  private lacksProperty(name: TS.Node, standard: Standard): boolean {
    const { ts, checker } = this;
    const access = name.parent;
    const read = this.readAt(name);
    if (read === undefined || (read.binding && standard === 'declared')) return standard === 'declared';
    const { key, type } = read;
    const choices = type.isUnion() ? type.types : [type];
    // In JavaScript an object gains properties as it goes, and asking for one is how a union is told apart.
    const isOpen = (each: TS.Type): boolean =>
      (each.flags & ts.TypeFlags.Never) !== 0 ||
      each
        .getSymbol()
        ?.declarations?.some(
          (node) => ts.isObjectLiteralExpression(node) && node.flags & ts.NodeFlags.JavaScriptFile,
        ) === true;
    if (choices.some((each) => isOpen(each) || checker.getApparentType(each).getProperty(key))) return false;
    if (standard === 'declared' || !ts.isPropertyAccessExpression(access)) return true;
    const isSet =
      ts.isBinaryExpression(access.parent) &&
      access.parent.left === access &&
      /^(?:=|\?\?=?)$/.test(access.parent.operatorToken.getText());
    return !isSet || /^\$\w+$/.test(access.expression.getText());
  }

  nodeOf({ file, start }: TS.Diagnostic): TS.Node {
    const descend = (node: TS.Node): TS.Node =>
      this.ts.forEachChild(node, (child) => (child.pos <= start! && start! < child.end ? descend(child) : undefined)) ??
      node;
    return descend(file!);
  }
}
