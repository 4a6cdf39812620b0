import type TS from 'typescript';
import type { Source } from '../../../view/compiler/source.js';
import { errors } from '../errors.js';
import type { Findings } from '../findings.js';
import { InferredMistakes } from '../inference/inferred-mistakes.js';
import type { Reference } from '../reference.js';
import type { ViewFile } from '../views/view-file.js';
import { type Contract, moduleOf } from './contracts.js';
import { type Breach, Judge, NO_SUCH_PROPERTY, type Standard } from './judge.js';
import type { MappedCode } from './mapped-code.js';
import { SiteModules, type TypeCheck } from './site-modules.js';

/** A view or a class, as TypeScript is shown it. */
interface Unit {
  file: string;
  source: Source;
  code: MappedCode;
  standard: Standard;
  /** Undefined for a class, whose own code is for `tsc` to check. */
  view?: ViewFile;
}

interface Complaint {
  unit: Unit;
  diagnostic: TS.Diagnostic;
  judge: Judge;
  /** Its offset in the script or the class. */
  origin: number;
  /** Its offset in the source. */
  at: number;
  message: string;
}

/** Reports what TypeScript finds in views, and in what is given to views and widgets. */
export function checkTypes(site: TypeCheck, findings: Findings): void {
  const { compiler, graph, data } = site;
  const modules = new SiteModules(site, findings);
  const { inference } = modules;
  const complaintsIn = (units: Unit[]): Complaint[] => complaints(units, modules, site);

  const units: Unit[] = [];
  for (const view of graph.views.keys()) {
    const { source, declaration } = view;
    if (!findings.wants(source.file)) continue;
    const standard = declaration.params.size > 0 || declaration.self ? 'declared' : 'inferred';
    units.push({ file: moduleOf(view), source, code: modules.view(view, inference.of(view)), standard, view });
  }
  for (const source of modules.callsIn.keys()) {
    const { file } = source;
    if (!/\.[cm]?[jt]sx?$/.test(file) || !findings.wants(file)) continue;
    units.push({ file, source, code: modules.class(source), standard: file.endsWith('.ts') ? 'declared' : 'inferred' });
  }
  const found = complaintsIn(units);

  // What is wrong even without the inferred types is an error. Only the views with complaints are asked again.
  const doubted = new Set(found.map(({ unit }) => unit).filter(({ view }) => view && inference.of(view).types.size));
  const certain = [
    ...found.filter(({ unit }) => !doubted.has(unit)),
    ...complaintsIn(Array.from(doubted, (unit) => ({ ...unit, code: modules.view(unit.view!) }))),
  ].filter(({ unit, diagnostic, judge }) => unit.standard === 'declared' || !judge.isOfPattern(diagnostic));
  for (const { unit, at, message } of certain) findings.error(errors.MULLION_TYPE(message), unit.source, at);

  const reported = new Set(certain.map(({ unit, origin }) => `${unit.file}:${origin}`));
  const mistakes = new InferredMistakes(compiler.ts, graph, data, inference);
  for (const { unit, diagnostic, judge, origin, at, message } of found) {
    if (unit.view === undefined || reported.has(`${unit.file}:${origin}`)) continue;
    const explanation = mistakes.explain(unit.view, diagnostic, origin, judge);
    if (explanation !== undefined) findings.infer(errors.MULLION_TYPE(message + explanation), unit.source, at);
  }
}

function complaints(units: Unit[], modules: SiteModules, { compiler: { ts } }: TypeCheck): Complaint[] {
  if (units.length === 0) return [];
  const program = modules.program(units.map(({ file, code }) => [file, code]));
  const judge = new Judge(ts, program.getTypeChecker());
  return units.flatMap((unit) => {
    const { file, source, code, standard, view } = unit;
    return program.getSemanticDiagnostics(program.getSourceFile(file)).flatMap((diagnostic) => {
      const origin = diagnostic.file?.fileName === file ? code.originOf(diagnostic.start ?? 0) : undefined;
      if (origin === undefined || !judge.isMistake(diagnostic, standard)) return [];
      const breach = judge.breachIn(diagnostic);
      if (view === undefined && breach === undefined) return [];
      const at = view?.script.sourceOffset(origin) ?? origin;
      const text = tidy(ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n')) + hintFor(diagnostic, judge);
      const message = breach ? describe(breach, modules.callsIn.get(source)!) + text + adviceOnText(source, at) : text;
      return { unit, diagnostic, judge, origin, at, message };
    });
  });
}

function describe({ callee, key }: Breach, calls: [Reference, Contract][]): string {
  const [, { terms }] = calls.find(([, contract]) => contract.callee === callee)!;
  const term = terms.get(key ?? '');
  const [first] = terms.values();
  return `${(term ?? first)?.receiver} cannot take this ${term ? `"${key}"` : 'data'}. `;
}

/** TypeScript makes no suggestion for two letters that have changed places in a short name. */
function hintFor(diagnostic: TS.Diagnostic, judge: Judge): string {
  const meant = diagnostic.code === NO_SUCH_PROPERTY[0] ? judge.meantAt(judge.nodeOf(diagnostic)) : undefined;
  return meant === undefined ? '' : ` Did you mean "${meant}"?`;
}

/** In a tag, `count="3"` is text. */
function adviceOnText({ text }: Source, at: number): string {
  const [, name, value] = /^([\w-]+)=["']?(-?\d[\d.]*|true|false)["'\s/>]/.exec(text.slice(at, at + 200)) ?? [];
  return name === undefined ? '' : ` An attribute's text is a string. Write ${name}="<%= ${value} %>".`;
}

function tidy(message: string): string {
  return message.replaceAll('Page & { params: Record<string, any>; }', 'Page').replaceAll('[name: string]: any; ', '');
}
