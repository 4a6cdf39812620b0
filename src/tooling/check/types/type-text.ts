import type TS from 'typescript';
import type { TypeScript } from './compiler.js';

const DEEPEST = 3;
const MOST_MEMBERS = 60;

/** Spells a type that one program inferred, so that any file of another can use it. What cannot be spelt is `any`. */
export class TypeSpeller {
  constructor(
    private readonly ts: TypeScript,
    private readonly checker: TS.TypeChecker,
  ) {}

  spell(type: TS.Type, depth = 0): string {
    const { ts, checker } = this;
    const { Object: OBJECT, StringLike, NumberLike, BooleanLike, BigIntLike, Null, Undefined, EnumLike } = ts.TypeFlags;
    if (type.flags & EnumLike) return 'any';
    if (type.flags & (StringLike | NumberLike | BooleanLike | BigIntLike | Null | Undefined))
      return checker.typeToString(checker.getBaseTypeOfLiteralType(type));
    if (depth > DEEPEST) return 'any';
    if (type.isUnion()) return `(${[...new Set(type.types.map((each) => this.spell(each, depth)))].join(' | ')})`;
    if (!(type.flags & OBJECT)) return 'any';
    if (checker.isArrayType(type))
      return `${this.spell(checker.getTypeArguments(type as TS.TypeReference)[0]!, depth + 1)}[]`;
    return this.byName(type) ?? this.byMembers(type, depth);
  }

  private byName(type: TS.Type): string | undefined {
    const { ts, checker } = this;
    const symbol = type.aliasSymbol ?? type.getSymbol();
    const node = symbol?.declarations?.[0];
    const isNamed =
      node && (ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node));
    if (!isNamed || type.getConstructSignatures().length > 0) return undefined;
    const parameters = ts.getEffectiveTypeParameterDeclarations(node).map(() => 'any');
    const suffix = parameters.length > 0 ? `<${parameters.join()}>` : '';
    const name = publicName(ts, checker, symbol, node);
    return name && name + suffix;
  }

  private byMembers(type: TS.Type, depth: number): string {
    const { ts, checker } = this;
    const members = type.getProperties();
    // In JavaScript an object gains properties as it goes.
    const isOpen = type
      .getSymbol()
      ?.declarations?.some((node) => ts.isObjectLiteralExpression(node) && node.flags & ts.NodeFlags.JavaScriptFile);
    const isSimple = type.getCallSignatures().length === 0 && checker.getIndexInfosOfType(type).length === 0;
    if (isOpen || !isSimple || members.length === 0 || members.length > MOST_MEMBERS) return 'any';
    const spelt = members.map(
      (member) => `${JSON.stringify(member.name)}: ${this.spell(checker.getTypeOfSymbol(member), depth + 1)}`,
    );
    return `{ ${spelt.join('; ')} }`;
  }
}

/** How any file can name a type: as a global, or by importing it. Undefined if it is not exported. */
export function publicName(
  ts: TypeScript,
  checker: TS.TypeChecker,
  symbol: TS.Symbol,
  node: TS.Node,
): string | undefined {
  const file = node.getSourceFile();
  const module = checker.getSymbolAtLocation(file);
  if (module === undefined) return node.parent === file ? symbol.name : undefined;
  const exported = checker.getExportsOfModule(module).find((each) => {
    return (each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each) === symbol;
  });
  return exported && `import(${JSON.stringify(file.fileName.replace(/\.d\.([cm]?)ts$/, '.$1js'))}).${exported.name}`;
}
