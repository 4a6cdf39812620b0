import path from 'node:path';
import type TS from 'typescript';
import type { Vocabulary } from '../../../view/compiler/vocabulary.js';
import type { Source } from '../../../view/compiler/source.js';
import type { WidgetOwner } from '../classes/owners.js';
import type { DataFlow } from '../data.js';
import { errors } from '../errors.js';
import type { Findings } from '../findings.js';
import type { Graph } from '../names/graph.js';
import type { Reference } from '../reference.js';
import type { WidgetReads } from '../slots/widget-reads.js';
import { type Compiler, ENTRIES, slashed } from './compiler.js';
import { type Contract, findContracts, moduleOf, writeGlobals } from './contracts.js';
import { type Breach, Judge, type Standard } from './judge.js';
import { callWith, MappedCode } from './mapped-code.js';
import { SlotTypes } from './slot-types.js';
import { ViewModuleWriter } from './view-module.js';

/** A view or a class, as TypeScript is shown it. */
interface Unit {
  source: Source;
  code: MappedCode;
  sourceOffset(offset: number): number;
  standard: Standard;
  /** A class's own code is for `tsc` to check. */
  isClass: boolean;
}

export interface TypeCheck {
  compiler: Compiler;
  roots: readonly string[];
  vocabulary: Vocabulary;
  graph: Graph;
  data: DataFlow;
  widgets: ReadonlyMap<WidgetOwner, WidgetReads>;
}

/** Reports what TypeScript finds in views, and in what is given to views and widgets. */
export function checkTypes({ compiler, roots, vocabulary, graph, data, widgets }: TypeCheck, findings: Findings): void {
  const { ts } = compiler;
  const contracts = findContracts(graph);
  const slotTypes = new SlotTypes(graph, widgets);
  const callsIn = new Map<Source, [Reference, Contract][]>();
  for (const call of contracts) callsIn.set(call[0].source, [...(callsIn.get(call[0].source) ?? []), call]);

  const units = new Map<string, Unit>();
  for (const [view, usage] of graph.views) {
    const { source, script, declaration } = view;
    units.set(moduleOf(view), {
      source,
      code: new ViewModuleWriter(view, usage, data, contracts, slotTypes).write(),
      sourceOffset: (offset) => script.sourceOffset(offset),
      standard: declaration.params.size > 0 || declaration.self ? 'declared' : 'inferred',
      isClass: false,
    });
  }
  for (const [source, calls] of callsIn) {
    if (!/\.[cm]?[jt]sx?$/.test(source.file) || !findings.owns(source.file)) continue;
    const edits = calls.flatMap(([{ data }, { callee }]) => (data.span ? callWith(callee, data.span) : []));
    const standard = source.file.endsWith('.ts') ? 'declared' : 'inferred';
    const code = new MappedCode(source.text).copyAll(edits);
    units.set(source.file, { source, code, sourceOffset: (offset) => offset, standard, isClass: true });
  }

  const written = new Map(Array.from(units, ([file, { code }]) => [file, code.text]));
  const makeProgram = (): TS.Program => {
    const globals = [writeGlobals(contracts.values(), vocabulary), ...slotTypes.declarations].join('\n');
    return compiler.program(roots, new Map(written).set(slashed(path.join(ENTRIES, '$$globals.d.ts')), globals));
  };
  slotTypes.infer(ts, makeProgram);
  const program = makeProgram();
  const judge = new Judge(ts, program.getTypeChecker());

  for (const [file, unit] of units) {
    if (!findings.owns(unit.source.file)) continue;
    for (const diagnostic of program.getSemanticDiagnostics(program.getSourceFile(file))) {
      const origin = diagnostic.file?.fileName === file ? unit.code.originOf(diagnostic.start ?? 0) : undefined;
      if (origin === undefined || !judge.isMistake(diagnostic, unit.standard)) continue;
      const breach = judge.breachIn(diagnostic);
      if (unit.isClass && breach === undefined) continue;
      const lead = breach ? describe(breach, callsIn.get(unit.source)!) : '';
      const message = tidy(ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n'));
      const at = unit.sourceOffset(origin);
      findings.error(
        errors.MULLION_TYPE(lead + message + (breach ? adviceOnText(unit.source, at) : '')),
        unit.source,
        at,
      );
    }
  }
}

function describe({ callee, key }: Breach, calls: [Reference, Contract][]): string {
  const [, { terms }] = calls.find(([, contract]) => contract.callee === callee)!;
  const term = terms.get(key ?? '');
  const [first] = terms.values();
  return `${(term ?? first)?.receiver} cannot take this ${term ? `"${key}"` : 'data'}. `;
}

/** In a tag, `count="3"` is text. */
function adviceOnText({ text }: Source, at: number): string {
  const [, name, value] = /^([\w-]+)=["']?(-?\d[\d.]*|true|false)["'\s/>]/.exec(text.slice(at, at + 200)) ?? [];
  return name === undefined ? '' : ` An attribute's text is a string. Write ${name}="<%= ${value} %>".`;
}

function tidy(message: string): string {
  return message.replaceAll('Page & { params: Record<string, any>; }', 'Page').replaceAll('[name: string]: any; ', '');
}
