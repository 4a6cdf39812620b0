import type TS from 'typescript';
import type { Reference } from '../reference.js';
import { slashed, type TypeScript } from '../types/compiler.js';
import { PROBE } from '../types/view-module.js';
import { ExactSpeller, type PrivateTypes } from './exact-types.js';

/** The types that a name may have, as TypeScript spells them. `undefined` is among them if it may be left out. */
export type Choices = ReadonlySet<string>;

/** What TypeScript knows of one call. */
export interface PassedTypes {
  /** The names in its data. */
  data: Map<string, Choices>;
  /** Those of them that the data may lack. */
  optional: Set<string>;
  /** The caller's own names, as the conditions round the call have narrowed them. */
  narrowed: Map<string, Choices>;
}

/** Reads the types of calls' data from one program. */
export class PassedTypesReader {
  private readonly checker: TS.TypeChecker;

  constructor(
    private readonly ts: TypeScript,
    private readonly program: TS.Program,
    private readonly privateTypes: PrivateTypes,
  ) {
    this.checker = program.getTypeChecker();
  }

  /** Undefined if the class has no source in the program. */
  inClass({ source, data }: Reference): PassedTypes | undefined {
    const file = this.program.getSourceFile(slashed(source.file));
    if (file === undefined || data.span === undefined) return undefined;
    const [start, end] = data.span;
    const find = (node: TS.Node): TS.Node | undefined =>
      node.end === end && node.getStart() === start
        ? node
        : this.ts.forEachChild(node, (child) => (child.pos <= start && end <= child.end ? find(child) : undefined));
    return { ...this.namesIn(find(file)), narrowed: new Map() };
  }

  /** By the index of each probe. */
  inView(module: string): Map<number, PassedTypes> {
    const { ts } = this;
    const found = new Map<number, PassedTypes>();
    const visit = (node: TS.Node): void => {
      const probe = ts.isCallExpression(node) ? node.expression : undefined;
      if (probe && ts.isCallExpression(probe) && ts.isIdentifier(probe.expression) && probe.expression.text === PROBE) {
        const [index, narrowed] = probe.arguments;
        const passed = this.namesIn((node as TS.CallExpression).arguments[1]);
        found.set(Number(index!.getText()), { ...passed, narrowed: this.namesIn(narrowed).data });
      }
      ts.forEachChild(node, visit);
    };
    visit(this.program.getSourceFile(module)!);
    return found;
  }

  private namesIn(argument: TS.Node | undefined): Pick<PassedTypes, 'data' | 'optional'> {
    const { ts, checker } = this;
    const data = new Map<string, Set<string>>();
    const optional = new Set<string>();
    if (argument === undefined || ts.isSpreadElement(argument)) return { data, optional };
    const speller = new ExactSpeller(ts, checker, this.privateTypes, argument);
    const add = (name: string, type: TS.Type): void =>
      void data.set(name, new Set([...(data.get(name) ?? []), ...speller.choices(type)]));

    const type = checker.getTypeAtLocation(argument);
    if (type.flags & ts.TypeFlags.Any) {
      // A spread of `any` makes the whole object `any`, though it cannot replace what is written after it.
      const written = ts.isObjectLiteralExpression(argument) ? [...argument.properties] : [];
      const lastUnknown = written.findLastIndex(({ name }) => !name || ts.isComputedPropertyName(name));
      for (const property of written.slice(lastUnknown + 1))
        add((property.name as TS.Identifier).text, checker.getTypeAtLocation(property));
      return { data, optional };
    }
    const shapes = type.isUnion() ? type.types : [type];
    for (const property of shapes.flatMap((shape) =>
      shape.flags & ts.TypeFlags.StringLike ? [] : shape.getProperties(),
    )) {
      add(property.name, checker.getTypeOfSymbol(property));
      if (property.flags & ts.SymbolFlags.Optional || !shapes.every((shape) => shape.getProperty(property.name)))
        optional.add(property.name);
    }
    return { data, optional };
  }
}
