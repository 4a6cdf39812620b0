import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import type TS from 'typescript';
import { Compiler, ENTRIES, slashed, type TypeScript } from '../../check/types/compiler.js';
import { type MemberDocs, proseOf, type SourceDocs } from './doc-comment.js';

const BUILT_IN = path.join(ENTRIES, 'widgets/builtin');

/** The source of a built-in widget's class, or its declaration in the package. */
export function builtInFile(name: string): string | undefined {
  const files = readdirSync(BUILT_IN, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.ts'));
  const declares = new RegExp(`\\bclass ${name}\\b`);
  return files.map((file) => path.join(BUILT_IN, file)).find((file) => declares.test(readFileSync(file, 'utf8')));
}

/** Asks TypeScript for the types and comments of widgets' classes. A changed class restarts the site, so each is read once. */
export class ClassDocs {
  private readonly compiler: Compiler;
  private readonly known = new Map<string, SourceDocs | undefined>();

  constructor(
    private readonly ts: TypeScript,
    basePath: string,
  ) {
    this.compiler = new Compiler(ts, basePath);
  }

  of(file: string, className: string): SourceDocs | undefined {
    const key = `${className} ${file}`;
    if (!this.known.has(key)) this.known.set(key, this.read(file, className));
    return this.known.get(key);
  }

  private read(given: string, className: string): SourceDocs | undefined {
    // A package's build has lost its types, which are then beside it.
    const file = slashed([given.replace(/\.(m?)js$/, '.d.$1ts'), given].find((each) => existsSync(each)) ?? given);
    const program = this.compiler.program([file]);
    const checker = program.getTypeChecker();
    const source = program.getSourceFile(file);
    const symbol = source && this.findClass(checker, source, className);
    if (symbol === undefined) return undefined;

    const members = checker.getDeclaredTypeOfSymbol(symbol).getProperties();
    const props = members.map((member): [string, MemberDocs] => {
      return [member.name, { type: this.typeOf(checker, member), description: this.commentOn(member.declarations) }];
    });
    // A field that is declared again keeps the comment that it has in its base class.
    for (const each of this.lineOf(checker, symbol)) {
      for (const [name, docs] of props)
        docs.description ||= this.commentOn(each.members?.get(name as TS.__String)?.declarations);
    }
    return { summary: this.commentOn(symbol.declarations), props: new Map(props) };
  }

  private findClass(checker: TS.TypeChecker, source: TS.SourceFile, name: string): TS.Symbol | undefined {
    const module = checker.getSymbolAtLocation(source);
    const exported = module === undefined ? [] : checker.getExportsOfModule(module);
    const found = exported.find((each) => each.name === name) ?? exported.find((each) => each.name === 'default');
    const symbol = found && checker.getTypeOfSymbol(found).getSymbol();
    return symbol !== undefined && symbol.flags & this.ts.SymbolFlags.Class ? symbol : undefined;
  }

  /** A class and those that it extends. */
  private lineOf(checker: TS.TypeChecker, symbol: TS.Symbol): TS.Symbol[] {
    const base = checker.getDeclaredTypeOfSymbol(symbol).getBaseTypes()?.[0]?.getSymbol();
    return [symbol, ...(base === undefined ? [] : this.lineOf(checker, base))];
  }

  /** A simple type is spelt out, since an alias would hide what a control needs. Any other type is shown as it is written. */
  private typeOf(checker: TS.TypeChecker, member: TS.Symbol): string {
    const { ts } = this;
    const type = checker.getTypeOfSymbol(member);
    const given = checker.getNonNullableType(type);
    const parts = given.isUnion() ? given.types : [given];
    const literals = ts.TypeFlags.StringLiteral | ts.TypeFlags.NumberLiteral;
    if (parts.every(({ flags }) => flags & literals)) {
      const spell = (each: TS.Type): string =>
        each.isStringLiteral() ? inspect(each.value) : checker.typeToString(each);
      return parts.map((each) => (each.isNumberLiteral() ? String(each.value) : spell(each))).join(' | ');
    }
    const declaration = member.valueDeclaration;
    const node = declaration && ts.isPropertyDeclaration(declaration) ? declaration.type : undefined;
    const simple = ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike;
    const isHidden = parts.every(({ flags }) => flags & simple) || (node && ts.isIndexedAccessTypeNode(node));
    const format = ts.TypeFormatFlags.NoTruncation | (isHidden ? ts.TypeFormatFlags.InTypeAlias : 0);
    const text = (isHidden ? undefined : node?.getText()) ?? checker.typeToString(type, undefined, format);
    return text.replace(/\s+/g, ' ').replace(/ \| undefined$/, '');
  }

  private commentOn(declarations: readonly TS.Node[] = []): string {
    const comments = declarations.flatMap((node) => {
      // On one line with what comes before it, a comment is not among the leading ones.
      const before = node.getSourceFile().text.slice(node.pos, node.getStart());
      return before.match(/\/\*\*[^]*?\*\//g)?.at(-1) ?? [];
    });
    return comments.map(proseOf).find(Boolean) ?? '';
  }
}
