import type TS from 'typescript';
import { isRouteValue } from '../../../core/url-values.js';
import type { Source } from '../../../view/compiler/source.js';
import { ANY_PART, type Literal, NO_DATA, type Passed, type Reference } from '../reference.js';
import type { TypeScript } from '../types/compiler.js';
import { endsAtUrl, URL_ARGUMENTS } from '../url-places.js';

export type Role = 'controller' | 'widget';

/** By the callee's path from `this`: what the first argument names, and which argument is the data. */
export const CALLS: Record<Role, Map<string, [Reference['kind'], data?: number]>> = {
  controller: new Map([
    ['render', ['page', 1]],
    ['stream', ['page', 1]],
    ['renderPartial', ['render', 1]],
    ['renderAjax', ['render', 1]],
    ['renderFragment', ['render', 2]],
    ['widget', ['widget', 1]],
    ['url', ['route']],
    ['redirect', ['route']],
    ['response.redirect', ['route']],
    ['page.registerEntry', ['entry']],
    ['page.registerBundle', ['bundle']],
  ]),
  widget: new Map([
    ['render', ['render', 1]],
    ['widget', ['widget', 1]],
    ['context.url', ['route']],
    ['page.registerEntry', ['entry']],
    ['page.registerBundle', ['bundle']],
  ]),
};

/** These render a view by a name that is not looked for where the class's own views are. */
const RENDERS_ELSEWHERE = /^(?:(?:context\.)?app\.render|renderInCaller)$/;

/** What the body of one class names. */
export class ClassBody {
  readonly references: Reference[] = [];
  /** What it sets on `this`. */
  readonly assigned = new Set<string>();
  /** Whether it has a `render` of its own, which may add data. */
  wrapsRender = false;
  callsSuperRun = false;
  /** Whether the member that is being read is such a `render`, whose own call only passes a name on. */
  private isInWrapper = false;

  constructor(
    private readonly ts: TypeScript,
    node: TS.Node,
    private readonly role: Role,
    private readonly source: Source,
    private readonly checker?: TS.TypeChecker,
  ) {
    for (const member of ts.isClassLike(node) ? node.members : []) {
      if (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) continue;
      const name = member.name?.getText() ?? '';
      this.isInWrapper = CALLS[role].get(name)?.[1] !== undefined;
      if (name === 'widget') this.assigned.add(name);
      else this.wrapsRender ||= this.isInWrapper;
      if (ts.isPropertyDeclaration(member)) this.assignment(name, member.initializer);
      ts.forEachChild(member, (child) => this.visit(child));
    }
  }

  private visit(node: TS.Node): void {
    const { ts } = this;
    // These have another `this`.
    if (ts.isClassLike(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node))) return;
    if (ts.isCallExpression(node)) this.call(node);
    else if (ts.isArrayLiteralExpression(node)) this.routeValue(node);
    else if (ts.isBinaryExpression(node) && /^(?:\?\?|\|\|)?=$/.test(node.operatorToken.getText())) {
      const name = this.pathOf(node.left);
      if (name !== undefined) this.assignment(name, node.right);
    }
    ts.forEachChild(node, (child) => this.visit(child));
  }

  private assignment(name: string, value: TS.Node | undefined): void {
    this.assigned.add(name);
    if (name === 'layout' && this.role === 'controller')
      this.references.push({ kind: 'layout', source: this.source, names: this.literals(value), data: NO_DATA });
  }

  private call(node: TS.CallExpression): void {
    const { ts, source } = this;
    const callee = this.pathOf(node.expression) ?? '';
    this.callsSuperRun ||= callee === 'run';
    if (RENDERS_ELSEWHERE.test(callee)) {
      const [name, data] = node.arguments;
      const patterns = [...this.literals(name).map(({ text }) => text), ...this.patterns(name)];
      this.references.push({ kind: 'include', source, names: [], patterns, data: this.passed(data) });
    }
    const [kind, position] = CALLS[this.role].get(callee) ?? [];
    if (kind === undefined) return;
    let name: TS.Node | undefined = node.arguments[0];
    if (callee.endsWith('redirect')) {
      const properties = name && ts.isObjectLiteralExpression(name) ? [...name.properties] : [];
      name = properties.filter(ts.isPropertyAssignment).find((each) => each.name.getText() === 'route')?.initializer;
    }
    const data = position === undefined ? NO_DATA : this.passed(node.arguments[position]);
    const isTried = ts.findAncestor(
      node,
      (up) =>
        up.parent && ts.isTryStatement(up.parent) && up.parent.tryBlock === up && up.parent.catchClause !== undefined,
    );
    const patterns = position === undefined || this.isInWrapper ? [] : this.patterns(name);
    this.references.push({ kind, source, names: this.literals(name), patterns, data, isTried: isTried !== undefined });
  }

  /** Notes a route with its parameters, if it stands where a URL is taken. */
  private routeValue(node: TS.ArrayLiteralExpression): void {
    const [first, ...params] = node.elements;
    const names = this.literals(first).filter(({ text }) => isRouteValue([text, ...params.map(() => ({}))]));
    if (names.length > 0 && this.isUrl(node))
      this.references.push({ kind: 'route', source: this.source, names, data: NO_DATA });
  }

  private isUrl(node: TS.Node): boolean {
    const { ts } = this;
    const { parent } = node;
    if (ts.isConditionalExpression(parent) || ts.isParenthesizedExpression(parent) || ts.isAsExpression(parent))
      return this.isUrl(parent);
    if (ts.isCallExpression(parent)) {
      const callee = this.pathOf(parent.expression) ?? /^html\.\w+$/.exec(parent.expression.getText())?.[0] ?? '';
      return parent.arguments[URL_ARGUMENTS.get(callee.replace(/^context\./, '')) ?? -1] === node;
    }
    if (!ts.isTemplateSpan(parent)) return false;
    const { head, templateSpans, parent: tagged } = parent.parent;
    const before = templateSpans[templateSpans.indexOf(parent) - 1]?.literal ?? head;
    return ts.isTaggedTemplateExpression(tagged) && tagged.tag.getText() === 'html' && endsAtUrl(before.text);
  }

  /** `this.page.title` gives `page.title`. */
  private pathOf(node: TS.Node): string | undefined {
    const { ts } = this;
    if (!ts.isPropertyAccessExpression(node)) return undefined;
    const { expression, name } = node;
    if ([ts.SyntaxKind.ThisKeyword, ts.SyntaxKind.SuperKeyword].includes(expression.kind)) return name.text;
    const start = this.pathOf(expression);
    return start && `${start}.${name.text}`;
  }

  private literals(node: TS.Node | undefined): Literal[] {
    const { ts } = this;
    if (node === undefined) return [];
    if (ts.isConditionalExpression(node)) return [...this.literals(node.whenTrue), ...this.literals(node.whenFalse)];
    if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node)) return this.literals(node.expression);
    return ts.isStringLiteralLike(node) ? [{ text: node.text, at: node.getStart() }] : [];
  }

  /** The ways in which a name can turn out, apart from those that `literals` gives. */
  private patterns(node: TS.Node | undefined): string[] {
    const { ts } = this;
    if (node === undefined || ts.isStringLiteralLike(node)) return [];
    if (ts.isConditionalExpression(node)) return [...this.patterns(node.whenTrue), ...this.patterns(node.whenFalse)];
    if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node)) return this.patterns(node.expression);
    const type = this.checker?.getTypeAtLocation(node);
    const choices: (TS.Type | undefined)[] = type?.isUnion() ? type.types : [type];
    return choices.every((each): each is TS.StringLiteralType => each?.isStringLiteral() === true)
      ? choices.map(({ value }) => value)
      : [this.patternOf(node)];
  }

  private patternOf(node: TS.Node): string {
    const { ts } = this;
    if (ts.isTemplateExpression(node))
      return [node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join(ANY_PART);
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken)
      return this.patternOf(node.left) + this.patternOf(node.right);
    return ts.isStringLiteralLike(node) ? node.text : ANY_PART;
  }

  private passed(node: TS.Expression | undefined): Passed {
    const { ts } = this;
    if (node === undefined) return NO_DATA;
    if (ts.isSpreadElement(node)) return { keys: [], open: true };
    const parts = ts.isObjectLiteralExpression(node)
      ? node.properties.map((property) => {
          if (ts.isSpreadAssignment(property)) return this.keysByType(property.expression);
          return ts.isComputedPropertyName(property.name)
            ? undefined
            : [{ text: property.name.text, at: property.getStart() }];
        })
      : [this.keysByType(node)];
    return {
      keys: parts.flatMap((keys) => keys ?? []),
      open: parts.includes(undefined),
      span: [node.getStart(), node.end],
    };
  }

  /** The keys of a value that TypeScript saw being written. One of any other type may have more than the type says. */
  private keysByType(node: TS.Expression): Literal[] | undefined {
    const { ts, checker } = this;
    if (checker === undefined || node.flags & ts.NodeFlags.JavaScriptFile) return undefined;
    const type = checker.getTypeAtLocation(node);
    const isWritten =
      type.getSymbol()?.flags === ts.SymbolFlags.ObjectLiteral && !checker.getIndexInfosOfType(type).length;
    const keys = type.getProperties().map(({ name }) => ({ text: name, at: node.getStart() }));
    return isWritten && keys.length > 0 ? keys : undefined;
  }
}
