import type TS from 'typescript';
import type { TypeScript } from '../types/compiler.js';
import { publicName } from '../types/type-text.js';

const DEEPEST = 8;
const MOST_PARTS = 2000;

/** Keeps the types that have a name which no other file can import, each copied into a global namespace of its own. */
export class PrivateTypes {
  readonly declarations: string[] = [];
  private readonly names = new Map<string, string>();

  /** `copy` spells the type's structure, in which the type may be met again. */
  nameOf(node: TS.Node, name: string, copy: () => string): string {
    const key = `${node.getSourceFile().fileName}:${node.pos}`;
    let full = this.names.get(key);
    if (full === undefined) {
      const space = `$$Private${this.names.size}`;
      this.names.set(key, (full = `${space}.${name}`));
      this.declarations.push(`declare namespace ${space} { type ${name} = ${copy()}; }`);
    }
    return full;
  }
}

/**
 * Spells the type of a value that one call passes, so that a view in another program can have it. It keeps type
 * arguments, literals and methods. What it cannot spell is `any`, of which TypeScript finds nothing wrong.
 */
export class ExactSpeller {
  private parts = 0;

  constructor(
    private readonly ts: TypeScript,
    private readonly checker: TS.TypeChecker,
    private readonly privateTypes: PrivateTypes,
    /** The data of the call. */
    private readonly argument: TS.Node,
  ) {}

  /** The members of a union, or else the one type. */
  choices(type: TS.Type): string[] {
    this.parts = 0;
    const choices = type.isUnion() && type.aliasSymbol === undefined ? type.types : [type];
    return choices.map((each) => this.spell(each, 0));
  }

  private spell(type: TS.Type, depth: number): string {
    const { ts, checker } = this;
    const { Object: OBJECT, StringLike, NumberLike, BooleanLike, BigIntLike, Null, Undefined, Never } = ts.TypeFlags;
    if (type.flags & ts.TypeFlags.EnumLike || ++this.parts > MOST_PARTS) return 'any';
    if (type.isStringLiteral()) return quoted(type.value);
    if (type.flags & StringLike) return 'string';
    if (type.flags & (NumberLike | BooleanLike | BigIntLike | Null | Undefined | Never))
      return checker.typeToString(type);
    if (depth > DEEPEST || !(type.flags & OBJECT || type.isUnionOrIntersection())) return 'any';
    if (checker.isArrayType(type)) return `${this.argumentsOf(type, depth)[0]}[]`;
    if (checker.isTupleType(type)) {
      const { target } = type as TS.TupleTypeReference;
      const items = this.argumentsOf(type, depth).slice(0, target.elementFlags.length);
      return target.minLength === items.length ? `[${items.join(', ')}]` : 'any[]';
    }
    return this.byName(type, depth) ?? this.byStructure(type, depth);
  }

  private argumentsOf(type: TS.Type, depth: number): string[] {
    return this.checker.getTypeArguments(type as TS.TypeReference).map((each) => this.spell(each, depth + 1));
  }

  private byName(type: TS.Type, depth: number): string | undefined {
    const { ts, checker } = this;
    // A generic alias may compute its result, which an argument that became `any` would change.
    const symbol = type.aliasSymbol && !type.aliasTypeArguments?.length ? type.aliasSymbol : type.getSymbol();
    const node = symbol?.declarations?.find(
      (each) => ts.isClassLike(each) || ts.isInterfaceDeclaration(each) || ts.isTypeAliasDeclaration(each),
    );
    if (!symbol || !node || type.getConstructSignatures().length > 0) return undefined;
    if (type === checker.getTypeOfSymbol(symbol) && symbol.flags & ts.SymbolFlags.Class) return 'any';
    const space = ts.isModuleBlock(node.parent) ? node.parent.parent.name.text : '';
    if (space.startsWith('$$Private')) return `${space}.${symbol.name}`;

    const name = publicName(ts, checker, symbol, node)?.replaceAll('*/', '*\\/');
    const count = ts.getEffectiveTypeParameterDeclarations(node).length;
    if (count > 0) return name && `${name}<${this.argumentsOf(type, depth).slice(0, count).join(', ')}>`;
    if (name !== undefined) return name;
    // A class in JavaScript may gain members that it does not list.
    if (node.flags & ts.NodeFlags.JavaScriptFile) return 'any';
    return this.privateTypes.nameOf(node, node.name?.text ?? 'Anonymous', () => this.byStructure(type, depth));
  }

  private byStructure(type: TS.Type, depth: number): string {
    const { ts, checker } = this;
    if (type.isUnionOrIntersection()) {
      const parts = new Set(type.types.map((each) => this.spell(each, depth)));
      return parts.has('any') ? 'any' : `(${[...parts].join(type.isUnion() ? ' | ' : ' & ')})`;
    }
    const properties = type.getProperties();
    const [call, overload] = type.getCallSignatures();
    if (call !== undefined) {
      const isPlain = overload === undefined && !call.typeParameters && properties.length === 0;
      return isPlain ? `((...args: any[]) => ${this.spell(call.getReturnType(), depth + 2)})` : 'any';
    }
    const hasSymbols = properties.some(({ escapedName }) => String(escapedName).startsWith('__@'));
    if (hasSymbols || type.getConstructSignatures().length > 0) return 'any';

    const members = properties.flatMap((property) => {
      if (property.name.startsWith('#')) return [];
      const mark = property.flags & ts.SymbolFlags.Optional ? '?' : '';
      return `${quoted(property.name)}${mark}: ${this.spell(checker.getTypeOfSymbol(property), depth + 1)}`;
    });
    const [index, another] = checker.getIndexInfosOfType(type);
    if (another !== undefined || this.mayGrow(type)) members.push('[name: string]: any');
    else if (index !== undefined) members.push(`[name: string]: ${this.spell(index.type, depth + 1)}`);
    return members.length === 0 ? 'any' : `{ ${members.join('; ')} }`;
  }

  /** In JavaScript an object gains properties as it goes, unless it is written in the call itself. */
  private mayGrow(type: TS.Type): boolean {
    const { ts, argument } = this;
    return (type.getSymbol()?.declarations ?? []).some((node) => {
      const isJavaScript = (node.flags & ts.NodeFlags.JavaScriptFile) !== 0;
      if (!isJavaScript || !(ts.isObjectLiteralExpression(node) || ts.isClassLike(node) || ts.isFunctionLike(node)))
        return false;
      return ts.findAncestor(node, (up) => up === argument) === undefined;
    });
  }
}

/** A string that cannot end the comment that it stands in. */
function quoted(text: string): string {
  return JSON.stringify(text).replaceAll('*/', '*\\/');
}
