import type TS from 'typescript';
import type { DataFlow } from '../data.js';
import type { Findings } from '../findings.js';
import type { Graph } from '../names/graph.js';
import type { Reference } from '../reference.js';
import type { TypeScript } from '../types/compiler.js';
import { moduleOf } from '../types/contracts.js';
import { type Inferred, PROBE } from '../types/view-module.js';
import type { ViewFile } from '../views/view-file.js';
import { DataTypes } from './data-types.js';
import { PrivateTypes } from './exact-types.js';
import { type PassedTypes, PassedTypesReader } from './passed-types.js';

/** Each round takes types one `include` further. What is still unknown after these is `any`. */
const MOST_ROUNDS = 40;

export interface InferenceSetup {
  ts: TypeScript;
  graph: Graph;
  data: DataFlow;
  /** Has the site's classes as they are written. */
  classes: TS.Program | undefined;
  findings: Pick<Findings, 'owns' | 'wants'>;
  isGlobal: (name: string) => boolean;
  /** Makes a program with these views in it, and with `declarations`. */
  makeProgram: (views: ReadonlyMap<ViewFile, Inferred>) => TS.Program;
}

/**
 * Gives the views that declare nothing the types of what their callers pass.
 *
 * No type can be named from outside the function that it was inferred in. So TypeScript is asked for the type of each
 * call's data, and that is spelt out as text, which the view's module then has as if it had been declared. A view that
 * includes another must have its own types first, so this goes in rounds, with one program for each, until no type
 * changes. The result is plain text, which stays true for one view while that view alone is edited.
 */
export class Inference {
  private readonly privateTypes = new PrivateTypes();
  private readonly passed = new Map<Reference, PassedTypes | 'waiting' | undefined>();
  private readonly probes = new Map<ViewFile, NonNullable<Inferred['probes']>>();
  private readonly types: DataTypes;

  constructor(private readonly setup: InferenceSetup) {
    const { graph, data, findings, isGlobal } = setup;
    const wanted = [...graph.views.keys()].filter((view) => findings.wants(view.source.file) && !data.declarerOf(view));
    this.types = new DataTypes(graph, data, wanted, (call) => this.passed.get(call), isGlobal);
  }

  /** What the types need among the globals. */
  get declarations(): string[] {
    return [`declare function ${PROBE}(index: number, narrowed: any): any;`, ...this.privateTypes.declarations];
  }

  /** Empty for a view that declares its data, or whose original does. */
  of(view: ViewFile): Inferred {
    return { types: (this.setup.data.declarerOf(view) ? undefined : this.types.of(view)) ?? new Map() };
  }

  /** Whether a name has a type in a view, declared or inferred. */
  knows(view: ViewFile, name: string): boolean {
    return this.types.of(view)?.has(name) ?? false;
  }

  /** Whether a name's type takes in a call that may never reach the view. */
  isDoubtful(view: ViewFile, name: string): boolean {
    return this.types.isDoubtful(view, name);
  }

  /** Whether a call's data has a name, as far as TypeScript knows. */
  passes(reference: Reference, name: string): boolean {
    const passed = this.passed.get(reference);
    return (
      reference.data.keys.some(({ text }) => text === name) || (typeof passed === 'object' && passed.data.has(name))
    );
  }

  run(): void {
    const { ts, makeProgram } = this.setup;
    this.plan();
    let changed = this.types.update(this.types.views);
    for (let round = 0; ; round++) {
      const asked = [...changed].filter((view) => this.probes.has(view));
      if (asked.length === 0) return;
      if (round < MOST_ROUNDS) {
        const told = new Map(asked.map((view) => [view, { ...this.of(view), probes: this.probes.get(view) }]));
        const reader = new PassedTypesReader(ts, makeProgram(told), this.privateTypes);
        for (const view of asked) {
          const found = reader.inView(moduleOf(view));
          for (const [reference, { index }] of this.probes.get(view)!) this.passed.set(reference, found.get(index));
        }
      } else {
        for (const view of asked) {
          for (const reference of this.probes.get(view)!.keys()) this.passed.delete(reference);
          this.probes.delete(view);
        }
      }
      changed = this.types.update(asked.flatMap((view) => [...this.types.heirsOf(view)]));
    }
  }

  /** Reads the calls in classes, and notes which calls in views need a round. */
  private plan(): void {
    const { ts, data, classes, findings } = this.setup;
    const needed = new Set(this.types.calls);
    for (const view of this.types.views) {
      const probes = new Map<Reference, { index: number; names: string[] }>();
      const read = [...new Set([...view.reads.free, ...view.reads.members.values()])];
      const { names: given, open } = data.givenTo(view);
      const held = read.filter(
        (name) => open || given.has(name) || data.declarerOf(view)?.declaration.params.has(name),
      );
      for (const [call, reference] of view.references) {
        if (!needed.delete(reference) || !findings.owns(view.source.file) || !view.names.directives.has(call)) continue;
        const names = reference.kind === 'widget' || view.reads.isCertain(call) ? [] : held;
        if (names.length === 0 && reference.data.span === undefined) continue;
        probes.set(reference, { index: probes.size, names });
        this.passed.set(reference, 'waiting');
      }
      if (probes.size > 0) this.probes.set(view, probes);
    }
    const reader = classes && new PassedTypesReader(ts, classes, this.privateTypes);
    for (const reference of needed) this.passed.set(reference, reader?.inClass(reference));
  }
}
