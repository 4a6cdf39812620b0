import type TS from 'typescript';
import { Controller } from '../../../server/application/controller.js';
import { Source } from '../../../view/compiler/source.js';
import { Widget } from '../../../widgets/widget.js';
import type { Reference } from '../reference.js';
import { type Compiler, slashed, type TypeScript } from '../types/compiler.js';
import { ClassBody, type Role } from './class-references.js';

export type AnyClass = abstract new (...args: never[]) => object;

/** A controller's or a widget's class, with all that it inherits. */
export interface SiteClass {
  /** Its own file, if that was found. */
  source: Source | undefined;
  references: Reference[];
  /** The names that its code or its type gives an instance. */
  members: Set<string>;
  wrapsRender: boolean;
  /** Whether `Widget.run`, which renders the default view, may be reached. */
  runsDefault: boolean;
  /** TypeScript's name for an instance, if it has one. */
  type: string | undefined;
  /** The members whose types say what they may hold. */
  typed: Set<string>;
  /** For an editor to describe it by. */
  declared?: { node: TS.ClassLikeDeclaration; instance: TS.Type; checker: TS.TypeChecker };
}

/** Finds the source of each class that a site has loaded. */
export class SiteClasses {
  private readonly ts: TypeScript;
  readonly program: TS.Program;
  private readonly checker: TS.TypeChecker;
  private readonly declarations = new Map<AnyClass, TS.ClassLikeDeclaration | undefined>();
  private readonly bodies = new Map<AnyClass, ClassBody>();
  private readonly described = new Map<AnyClass, SiteClass>();
  private readonly sources = new Map<string, Source>();

  constructor(
    compiler: Compiler,
    /** The classes that are known to be a file's default export. Others are looked for by name in `roots`. */
    files: ReadonlyMap<AnyClass, string>,
    roots: readonly string[],
    private readonly show: (file: string) => string,
  ) {
    this.ts = compiler.ts;
    this.program = compiler.program([...files.values(), ...roots]);
    this.checker = this.program.getTypeChecker();
    for (const [Class, file] of files) {
      const exported = this.exportsOf(this.program.getSourceFile(slashed(file))).get('default');
      if (exported !== undefined) this.declare(Class, exported);
    }
  }

  of(Class: AnyClass, role: Role): SiteClass {
    if (!this.described.has(Class)) this.described.set(Class, this.describe(Class, role));
    return this.described.get(Class)!;
  }

  private describe(Class: AnyClass, role: Role): SiteClass {
    const { checker } = this;
    if (!this.declarations.has(Class)) this.declare(Class, this.byName(Class.name, role));
    const chain = lineage(Class);
    const bodies = chain.map((each) => this.body(each, role));
    // Its calls of `this.widget` then mean its own member.
    const hasOwnWidget = bodies.some(({ assigned }) => assigned.has('widget'));
    const node = this.declarations.get(Class);
    const properties = node && role === 'widget' ? checker.getPropertiesOfType(this.instanceOf(node)) : [];
    return {
      source: node && this.sourceOf(node),
      references: bodies.flatMap(({ references }) =>
        references.filter(({ kind }) => kind !== 'widget' || !hasOwnWidget),
      ),
      members: new Set([...bodies.flatMap(({ assigned }) => [...assigned]), ...properties.map(({ name }) => name)]),
      wrapsRender: bodies.some(({ wrapsRender }) => wrapsRender),
      runsDefault: chain.every(
        (each, index) => !Object.hasOwn(each.prototype as object, 'run') || bodies[index]!.callsSuperRun,
      ),
      declared: node && { node, instance: this.instanceOf(node), checker },
      type: node && this.nameOf(node),
      typed: new Set(properties.filter((property) => this.isTyped(property)).map(({ name }) => name)),
    };
  }

  /** Notes a class's declaration, and those of its ancestors. */
  private declare(Class: AnyClass, node: TS.ClassLikeDeclaration | undefined): void {
    this.declarations.set(Class, node);
    const [, Base] = lineage(Class);
    const base = node && this.baseOf(node);
    // A mixin puts classes between the two that the types do not show.
    if (Base && base && [Base.name, undefined].includes(base.name?.text) && !this.declarations.get(Base))
      this.declare(Base, base);
  }

  private byName(name: string, role: Role): TS.ClassLikeDeclaration | undefined {
    const taken = new Set(this.declarations.values());
    const extendsRoot = (node: TS.ClassLikeDeclaration | undefined): boolean =>
      node !== undefined && (node.name?.text.toLowerCase() === role || extendsRoot(this.baseOf(node)));
    const found = this.program
      .getSourceFiles()
      .flatMap(({ statements }) => statements.filter(this.ts.isClassDeclaration))
      .filter((node) => node.name?.text === name && !taken.has(node) && extendsRoot(node));
    return found.length === 1 ? found[0] : undefined;
  }

  private body(Class: AnyClass, role: Role): ClassBody {
    const { ts } = this;
    let body = this.bodies.get(Class);
    if (body !== undefined) return body;
    const node = this.declarations.get(Class);
    if (node && !node.getSourceFile().isDeclarationFile)
      body = new ClassBody(ts, node, role, this.sourceOf(node), this.checker);
    else {
      // A package's class has no source here, but the running class still tells what it renders.
      const text = `(${Function.prototype.toString.call(Class)})`;
      const [statement] = ts.createSourceFile('class.js', text, ts.ScriptTarget.ESNext, true).statements;
      const { expression } = (statement as TS.ExpressionStatement).expression as TS.ParenthesizedExpression;
      body = new ClassBody(ts, expression, role, new Source(Class.name, Class.name, text));
    }
    this.bodies.set(Class, body);
    return body;
  }

  /** A first value alone says little in JavaScript, and `null`, `[]` or `{}` says nothing anywhere. */
  private isTyped(property: TS.Symbol): boolean {
    const { ts, checker } = this;
    const node = property.valueDeclaration;
    if (node === undefined || property.flags & ts.SymbolFlags.SetAccessor) return false;
    const isField = (property.flags & ts.SymbolFlags.Property) !== 0;
    if (isField && node.flags & ts.NodeFlags.JavaScriptFile && ts.getJSDocType(node) === undefined) return false;
    return !['null', 'undefined', 'never[]', '{}'].includes(checker.typeToString(checker.getTypeOfSymbol(property)));
  }

  private nameOf(node: TS.ClassLikeDeclaration): string | undefined {
    const file = node.getSourceFile();
    const [name] = [...this.exportsOf(file)].find(([, exported]) => exported === node) ?? [];
    const parameters = this.ts.getEffectiveTypeParameterDeclarations(node).map(() => 'any');
    const specifier = JSON.stringify(file.fileName.replace(/\.d\.([cm]?)ts$/, '.$1js'));
    return name && `import(${specifier}).${name}${parameters.length > 0 ? `<${parameters.join()}>` : ''}`;
  }

  private exportsOf(file: TS.SourceFile | undefined): Map<string, TS.ClassLikeDeclaration | undefined> {
    const { ts, checker } = this;
    const module = file && checker.getSymbolAtLocation(file);
    return new Map(
      (module ? checker.getExportsOfModule(module) : []).map((symbol) => {
        const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        return [symbol.name, target.declarations?.find(ts.isClassLike)];
      }),
    );
  }

  private instanceOf(node: TS.ClassLikeDeclaration): TS.InterfaceType {
    const { checker } = this;
    return checker.getDeclaredTypeOfSymbol(checker.getTypeAtLocation(node).symbol) as TS.InterfaceType;
  }

  private baseOf(node: TS.ClassLikeDeclaration): TS.ClassLikeDeclaration | undefined {
    return this.instanceOf(node).getBaseTypes()?.[0]?.getSymbol()?.declarations?.find(this.ts.isClassLike);
  }

  private sourceOf(node: TS.Node): Source {
    const { fileName, text } = node.getSourceFile();
    if (!this.sources.has(fileName)) this.sources.set(fileName, new Source(fileName, this.show(fileName), text));
    return this.sources.get(fileName)!;
  }
}

/** A class and its ancestors, short of Mullion's base class. */
export function lineage(Class: AnyClass): AnyClass[] {
  return Class === Widget || Class === Controller ? [] : [Class, ...lineage(Object.getPrototypeOf(Class) as AnyClass)];
}
