import type TS from 'typescript';
import type { WidgetOwner } from '../classes/owners.js';
import type { Graph } from '../names/graph.js';
import type { Fill } from '../reference.js';
import type { WidgetReads } from '../slots/widget-reads.js';
import type { ViewFile } from '../views/view-file.js';
import type { TypeScript } from './compiler.js';
import { moduleOf } from './contracts.js';
import { TypeSpeller } from './type-text.js';

/** One slot of one widget, whose body takes arguments. */
interface ScopedSlot {
  /** A global function that takes such a body. */
  callee: string;
  owner: WidgetOwner;
  name: string;
  /** The type of its arguments. */
  type: string | undefined;
}

/** The constant of a view's module that has the type of one of its `@slot`s. */
export function constantOfSlot({ declaration }: ViewFile, name: string): string {
  return `$$slot_${[...declaration.slots.keys()].indexOf(name)}`;
}

/** The types of scoped slots' arguments: from `@slot` in a widget's view, or else from its calls of `renderSlot`. */
export class SlotTypes {
  private readonly slots: ScopedSlot[] = [];
  private readonly byFill = new Map<Fill, ScopedSlot>();

  constructor(
    { widgets }: Graph,
    private readonly reads: ReadonlyMap<WidgetOwner, WidgetReads>,
  ) {
    for (const [{ body }, [owner, another]] of widgets) {
      for (const fill of another === undefined ? (body?.fills ?? []) : []) {
        if (fill.scopedBody !== undefined) this.byFill.set(fill, this.slot(owner!, fill.name.text));
      }
    }
  }

  calleeFor(fill: Fill): string | undefined {
    return this.byFill.get(fill)?.callee;
  }

  /** Finds the types that are not declared. The program is made only if there are some to find. */
  infer(ts: TypeScript, makeProgram: () => TS.Program): void {
    let program: TS.Program | undefined;
    for (const slot of this.slots) {
      const { views, reads, open } = this.reads.get(slot.owner)!;
      const renders = reads.filter(({ name, how }) => name === slot.name && how !== 'slots');
      if (slot.type !== undefined || open || renders.length === 0) continue;
      program ??= makeProgram();
      const files = [slot.owner.class?.source?.file ?? [], views.map(moduleOf)].flat();
      const found = files.flatMap((file) => argumentsIn(ts, program!.getSourceFile(file), slot.name));
      // A call in a base class, or a use of `slotList`, may pass anything else.
      if (found.length === renders.length) slot.type = typeOfAll(ts, program.getTypeChecker(), found);
    }
  }

  get declarations(): string[] {
    const bodies = this.slots.map(
      ({ callee, type = 'any' }) => `declare function ${callee}(body: (args: ${type}, ...more: any[]) => any): any;`,
    );
    return [...bodies, 'declare function $$passes<T>(declared: T): (args: T) => any;'];
  }

  private slot(owner: WidgetOwner, name: string): ScopedSlot {
    let slot = this.slots.find((each) => each.owner === owner && each.name === name);
    if (slot === undefined) {
      const view = this.reads.get(owner)!.views.find(({ declaration }) => declaration.slots.get(name)?.type);
      const type = view && `typeof import(${JSON.stringify(moduleOf(view))}).${constantOfSlot(view, name)}`;
      this.slots.push((slot = { callee: `$$fills${this.slots.length}`, owner, name, type }));
    }
    return slot;
  }
}

function argumentsIn(ts: TypeScript, node: TS.Node | undefined, slot: string, found: TS.Node[] = []): TS.Node[] {
  if (node === undefined) return found;
  if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
    const [name, args] = node.arguments;
    if (node.expression.name.text === 'renderSlot' && args && ts.isStringLiteral(name!) && name.text === slot)
      found.push(args);
  }
  ts.forEachChild(node, (child) => void argumentsIn(ts, child, slot, found));
  return found;
}

/** Has each name that any of the calls passes. Undefined if one may pass names that its type does not show. */
function typeOfAll(ts: TypeScript, checker: TS.TypeChecker, calls: TS.Node[]): string | undefined {
  const speller = new TypeSpeller(ts, checker);
  const members = new Map<string, Set<string>>();
  for (const args of calls) {
    const isWritten =
      ts.isObjectLiteralExpression(args) &&
      args.properties.every(({ name }) => name && !ts.isComputedPropertyName(name));
    if (!isWritten) return calls.length === 1 ? speller.spell(checker.getTypeAtLocation(args)) : undefined;
    for (const member of checker.getTypeAtLocation(args).getProperties()) {
      members.set(
        member.name,
        (members.get(member.name) ?? new Set<string>()).add(speller.spell(checker.getTypeOfSymbol(member))),
      );
    }
  }
  return `{ ${Array.from(members, ([name, types]) => `${JSON.stringify(name)}: ${[...types].join(' | ')}`).join('; ')} }`;
}
