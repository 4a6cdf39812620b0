import type TS from 'typescript';
import { CompletionItemKind } from 'vscode-languageserver';
import { Source } from '../../../view/compiler/source.js';
import type { Analysis } from '../../check/check.js';
import { Findings } from '../../check/findings.js';
import type { Compiler, TypeScript } from '../../check/types/compiler.js';
import { moduleOf } from '../../check/types/contracts.js';
import type { MappedCode } from '../../check/types/mapped-code.js';
import { SiteModules } from '../../check/types/site-modules.js';
import type { ViewFile } from '../../check/views/view-file.js';
import { serviceFor } from '../site/typescript.js';
import { type Entry, type Place, placeIn } from './entry.js';
import { commentOf, placeOfNode } from './members.js';

/** Spelling a type takes time, so a longer list goes without. */
const MOST_DESCRIBED = 150;

const KINDS: Record<string, CompletionItemKind> = {
  method: CompletionItemKind.Method,
  property: CompletionItemKind.Property,
  getter: CompletionItemKind.Property,
  function: CompletionItemKind.Function,
  'local function': CompletionItemKind.Function,
  keyword: CompletionItemKind.Keyword,
  string: CompletionItemKind.EnumMember,
};

/** Puts an editor's questions about one view to TypeScript, which sees the view just as it does in a check. */
export class TypedView {
  private readonly ts: TypeScript;
  private readonly modules: SiteModules;
  private readonly module: string;
  private readonly code: MappedCode;
  private readonly service: TS.LanguageService;

  constructor(
    private readonly view: ViewFile,
    private readonly analysis: Analysis,
    compiler: Compiler,
    basePath: string,
  ) {
    const findings = new Findings(basePath);
    const wants = (file: string): boolean => file === view.source.file;
    const modules = new SiteModules({ ...analysis, compiler }, { owns: (file) => findings.owns(file), wants });
    this.ts = compiler.ts;
    this.modules = modules;
    this.module = moduleOf(view);
    this.code = modules.view(view, modules.inference.of(view));
    this.service = serviceFor(compiler.ts, modules.setUp([[this.module, this.code]]));
  }

  /** What may stand in the place of a word, which is at an offset in the template. */
  complete(word: string, at: number): Entry[] {
    const offset = this.offsetOf(word, at);
    if (offset === undefined) return [];
    const checker = this.service.getProgram()!.getTypeChecker();
    const found = this.service.getCompletionsAtPosition(this.module, offset, { includeSymbol: true });
    const entries = (found?.entries ?? []).filter(({ name, kind, symbol }) => {
      if (name === word || /^(?:\$\$|#)/.test(name) || String(kind) === 'warning') return false;
      // The library may describe a browser's globals, which a template does not have.
      return !found!.isGlobalCompletion || symbol === undefined || this.isOwn(symbol) || name in globalThis;
    });
    return entries.map(({ name, kind, symbol }) => {
      const isDescribed = symbol && (entries.length <= MOST_DESCRIBED || this.isOwn(symbol));
      const entry: Entry = { name, kind: KINDS[kind] ?? CompletionItemKind.Variable };
      if (!isDescribed) return entry;
      return {
        ...entry,
        detail: `${name}: ${checker.typeToString(checker.getTypeOfSymbol(symbol))}`,
        notes: commentOf(symbol, checker),
      };
    });
  }

  /** `isFree` is set if the template does not declare the name. */
  describe(word: string, ...at: number[]): (Entry & { isFree: boolean }) | undefined {
    const { ts, service, module } = this;
    const offset = at.map((each) => this.offsetOf(word, each)).find((each) => each !== undefined);
    const info = offset === undefined ? undefined : service.getQuickInfoAtPosition(module, offset);
    if (info === undefined) return undefined;
    const definitions = service.getDefinitionAtPosition(module, offset!) ?? [];
    const places = definitions.flatMap((each) => this.placeOf(each) ?? []);
    const isFree = definitions.length > 0 && places.length === 0;
    // A `$` name has no declaration but its type's.
    if (isFree) places.push(...this.placesOfType(word));
    const examples = (info.tags ?? []).filter(({ name }) => name === 'example');
    const notes = [
      ts.displayPartsToString(info.documentation),
      ...examples.map(({ text }) => `\`\`\`js\n${ts.displayPartsToString(text)}\n\`\`\``),
    ];
    const detail = ts.displayPartsToString(info.displayParts).replace(isFree ? /^(?:const|let) / : /^$/, '');
    return { name: word, kind: CompletionItemKind.Variable, detail, notes: notes.join('\n\n').trim(), places, isFree };
  }

  private placesOfType(global: string): Place[] {
    const checker = this.service.getProgram()!.getTypeChecker();
    const symbol = checker.resolveName(global, undefined, this.ts.SymbolFlags.Value, false);
    const type = symbol && checker.getTypeOfSymbol(symbol);
    const pieces = type?.isIntersection() ? type.types : [type];
    const declarations = pieces.flatMap((each) => (each?.aliasSymbol ?? each?.getSymbol())?.declarations?.[0] ?? []);
    return declarations.map(placeOfNode).filter(({ file }) => !file.includes('$$'));
  }

  private isOwn({ name, declarations }: TS.Symbol): boolean {
    return name.startsWith('$') || declarations?.[0]?.getSourceFile().fileName === this.module;
  }

  /** Where a word of the template is in its module. */
  private offsetOf(word: string, at: number): number | undefined {
    const { code, view } = this;
    for (let offset = code.text.lastIndexOf(word); offset > 0; offset = code.text.lastIndexOf(word, offset - 1)) {
      const origin = code.originOf(offset);
      if (origin !== undefined && view.script.sourceOffset(origin) === at) return offset;
    }
    return undefined;
  }

  /** Undefined for code that only the checker wrote. */
  private placeOf({ fileName, textSpan: { start } }: TS.DocumentSpan): Place | undefined {
    if (fileName.includes('$$')) return undefined;
    const view = [...this.analysis.graph.views.keys()].find((each) => moduleOf(each) === fileName);
    if (view === undefined)
      return placeIn(new Source(fileName, fileName, this.service.getProgram()!.getSourceFile(fileName)!.text), start);
    const origin = (view === this.view ? this.code : this.modules.view(view)).originOf(start);
    return origin === undefined ? undefined : placeIn(view.source, view.script.sourceOffset(origin));
  }
}
