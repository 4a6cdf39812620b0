import path from 'node:path';
import type TS from 'typescript';
import type { Source } from '../../../view/compiler/source.js';
import type { Vocabulary } from '../../../view/compiler/vocabulary.js';
import type { WidgetOwner } from '../classes/owners.js';
import type { DataFlow } from '../data.js';
import type { Findings } from '../findings.js';
import { Inference } from '../inference/inference.js';
import type { Graph } from '../names/graph.js';
import type { Reference } from '../reference.js';
import type { WidgetReads } from '../slots/widget-reads.js';
import type { ViewFile } from '../views/view-file.js';
import { type Compiler, ENTRIES, type ProgramSetup, slashed } from './compiler.js';
import { type Contract, findContracts, moduleOf, writeFormats, writeGlobals } from './contracts.js';
import { callWith, MappedCode } from './mapped-code.js';
import { SlotTypes } from './slot-types.js';
import { type Inferred, ViewModuleWriter } from './view-module.js';

export interface TypeCheck {
  compiler: Compiler;
  roots: readonly string[];
  /** Has the site's classes as they are written. */
  classes: TS.Program | undefined;
  vocabulary: Vocabulary;
  /** The names of the site's own formats. */
  formats: readonly string[];
  graph: Graph;
  data: DataFlow;
  widgets: ReadonlyMap<WidgetOwner, WidgetReads>;
}

const GLOBALS = slashed(path.join(ENTRIES, '$$globals.d.ts'));

/** A site's views and classes as TypeScript is shown them, with the types that its callers give each view. */
export class SiteModules {
  /** It has types for the views whose findings are wanted. */
  readonly inference: Inference;
  /** The calls that have a contract, by the file that they stand in. */
  readonly callsIn = new Map<Source, [Reference, Contract][]>();
  private readonly contracts: Map<Reference, Contract>;
  private readonly slotTypes: SlotTypes;
  private readonly globals: string;
  private readonly byModule: Map<string, ViewFile>;
  private readonly plain = new Map<ViewFile, MappedCode>();

  constructor(
    private readonly site: TypeCheck,
    findings: Pick<Findings, 'owns' | 'wants'>,
  ) {
    const { compiler, graph, data, widgets, vocabulary, classes } = site;
    const { ts } = compiler;
    this.contracts = findContracts(graph);
    for (const call of this.contracts) {
      const { source } = call[0];
      if (!this.callsIn.get(source)?.push(call)) this.callsIn.set(source, [call]);
    }
    this.globals = writeGlobals(this.contracts.values(), vocabulary) + writeFormats(site.formats);
    this.byModule = new Map(Array.from(graph.views.keys(), (view) => [moduleOf(view), view]));
    this.slotTypes = new SlotTypes(graph, widgets);
    this.inference = new Inference({
      ts,
      graph,
      data,
      classes,
      findings,
      isGlobal: (name) => name in globalThis || vocabulary.globals.has(name),
      makeProgram: (views) =>
        this.program(Array.from(views, ([view, told]) => [moduleOf(view), this.view(view, told)])),
    });
    const widgetViews = [...widgets.values()].flatMap(({ views }) => views);
    this.slotTypes.infer(ts, () => this.program(widgetViews.map((view) => [moduleOf(view), this.view(view)])));
    this.inference.run();
  }

  /** Without `inferred`, a view has only the types that are declared. */
  view(view: ViewFile, inferred?: Inferred): MappedCode {
    const { graph, data } = this.site;
    const write = (): MappedCode =>
      new ViewModuleWriter(view, graph.usage(view), data, this.contracts, this.slotTypes, inferred).write();
    if (inferred?.probes || inferred?.types.size) return write();
    return this.plain.get(view) ?? this.plain.set(view, write()).get(view)!;
  }

  /** A class's file, with the data of each call passed through its contract. */
  class(source: Source): MappedCode {
    const calls = this.callsIn.get(source) ?? [];
    const edits = calls.flatMap(([{ data }, { callee }]) => (data.span ? callWith(callee, data.span) : []));
    return new MappedCode(source.text).copyAll(edits);
  }

  program(files: Iterable<readonly [file: string, code: MappedCode]>): TS.Program {
    return this.site.compiler.ts.createProgram(this.setUp(files));
  }

  /** For a program of these files. Any other view joins it if one of them refers to its declarations. */
  setUp(files: Iterable<readonly [file: string, code: MappedCode]>): ProgramSetup {
    const { compiler, roots } = this.site;
    const written = new Map(Array.from(files, ([file, { text }]) => [file, text]));
    written.set(GLOBALS, [this.globals, ...this.slotTypes.declarations, ...this.inference.declarations].join('\n'));
    return compiler.setUp(roots, written, (file) => {
      const view = this.byModule.get(file);
      return view && this.view(view).text;
    });
  }
}
