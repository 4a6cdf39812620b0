import { createRequire } from 'node:module';
import path from 'node:path';
import type TS from 'typescript';
import { IS_SOURCE, PACKAGE_ROOT } from '../../../core/package.js';
import { causedBy } from '../../../core/errors.js';
import { pathBelow } from '../../../view/files/view-space.js';
import { errors } from '../errors.js';

export type TypeScript = typeof TS;

/** The folder of this copy's entries, which is the copy that a site's modules get, whatever they have installed. */
export const ENTRIES = path.join(PACKAGE_ROOT, IS_SOURCE ? 'src' : 'dist');

/** TypeScript 6 under another name, which its makers publish for tools to use beside version 7. */
const STAND_IN = '@typescript/typescript6';

export function loadTypeScript(require = createRequire(import.meta.url)): TypeScript {
  let found: TypeScript | undefined;
  let failure: unknown;
  for (const name of ['typescript', STAND_IN]) {
    try {
      const ts = require(name) as TypeScript;
      if (typeof ts.createProgram === 'function' && !isTooOld(ts)) return ts;
      found ??= ts;
    } catch (error) {
      failure ??= error;
    }
  }
  if (found === undefined)
    throw causedBy(errors.MULLION_NEEDS_TYPESCRIPT('which is not installed', 'typescript@6'), failure);
  const problem = `in version 5.9 or 6, and cannot use version ${found.version}`;
  if (isTooOld(found)) throw errors.MULLION_NEEDS_TYPESCRIPT(problem, 'typescript@6');
  throw errors.MULLION_NEEDS_TYPESCRIPT(`${problem}. You can keep that, and add version 6 beside it`, STAND_IN);
}

function isTooOld({ version }: TypeScript): boolean {
  return version.localeCompare('5.9', 'en', { numeric: true }) < 0;
}

/** A path as TypeScript spells it. */
export function slashed(file: string): string {
  return file.split(path.sep).join('/');
}

/** What a program, or an editor's language service, is made from. */
export type ProgramSetup = Required<Pick<TS.CreateProgramOptions, 'rootNames' | 'options' | 'host'>>;

/** Makes programs that see a site as its loader does. A file is parsed once, however many programs hold it. */
export class Compiler {
  /** What is wrong with the site's `tsconfig.json`, which is then left out. */
  readonly problem: { file: string; message: string; at: number } | undefined;
  private readonly options: TS.CompilerOptions;
  private readonly ambient: string[] = [];
  private readonly parsed = new Map<string, TS.SourceFile | undefined>();
  /** The last text of each file that is not on disk. */
  private readonly parsedWritten = new Map<string, TS.SourceFile>();
  private readonly resolutions: TS.ModuleResolutionCache;

  constructor(
    readonly ts: TypeScript,
    private readonly basePath: string,
    /** An editor shows every doc comment. A check needs only those that give types. */
    private readonly readsDocs = false,
  ) {
    const file = ts.findConfigFile(basePath, (name) => ts.sys.fileExists(name));
    const read: { config?: unknown; error?: TS.Diagnostic } =
      file === undefined ? {} : ts.readConfigFile(file, (name) => ts.sys.readFile(name));
    const { config, error } = read;
    // TypeScript 6 is strict by default, and 5.9 is not.
    let own: TS.CompilerOptions = { strict: true };
    if (error !== undefined) {
      this.problem = {
        file: file!,
        message: ts.flattenDiagnosticMessageText(error.messageText, '\n'),
        at: error.start ?? 0,
      };
    } else if (file !== undefined) {
      const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, path.dirname(file), {}, file);
      own = options;
      this.ambient = fileNames.filter((name) => /^(?!test\/).*\.d\.[cm]?ts$/.test(pathBelow(basePath, name) ?? ''));
    }
    this.options = {
      ...own,
      target: ts.ScriptTarget.ESNext,
      lib: [...(own.lib ?? []), 'lib.esnext.d.ts'],
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      paths: {
        ...own.paths,
        mullion: [slashed(path.join(ENTRIES, 'index'))],
        'mullion/*': [slashed(path.join(ENTRIES, '*'))],
      },
      allowJs: true,
      checkJs: true,
      allowImportingTsExtensions: true,
      noEmit: true,
      skipLibCheck: true,
      // It lets a variable's type follow what is put in it. The errors that it adds are dropped.
      noImplicitAny: true,
      noImplicitThis: true,
      // Rules of style for the site's classes, which a template has no casts to satisfy.
      exactOptionalPropertyTypes: false,
      noPropertyAccessFromIndexSignature: false,
      noUncheckedIndexedAccess: false,
      noUnusedLocals: false,
      noUnusedParameters: false,
      useUnknownInCatchVariables: false,
    };
    this.resolutions = ts.createModuleResolutionCache(basePath, (name) => name, this.options);
  }

  program(...contents: Parameters<Compiler['setUp']>): TS.Program {
    return this.ts.createProgram(this.setUp(...contents));
  }

  /**
   * `written` has files that exist only for this program, or that differ from those on disk. `onDemand` has more of the
   * first kind, which join the program only if they are imported.
   */
  setUp(
    roots: readonly string[],
    written: ReadonlyMap<string, string> = new Map(),
    onDemand?: (file: string) => string | undefined,
  ): ProgramSetup {
    const { ts, options, parsed, parsedWritten, resolutions } = this;
    const textOf = (file: string): string | undefined => written.get(file) ?? onDemand?.(file);
    const disk = ts.createCompilerHost(options);
    const host: TS.CompilerHost = {
      ...disk,
      jsDocParsingMode: this.readsDocs ? ts.JSDocParsingMode.ParseAll : ts.JSDocParsingMode.ParseForTypeErrors,
      getCurrentDirectory: () => this.basePath,
      fileExists: (file) => textOf(file) !== undefined || disk.fileExists(file),
      getModuleResolutionCache: () => resolutions,
      resolveModuleNameLiterals: (literals, importer, redirected, _, file) =>
        literals.map((literal) => {
          // It may be in a folder that is not on disk either.
          if (textOf(literal.text) !== undefined && literal.text.endsWith('.js'))
            return { resolvedModule: { resolvedFileName: literal.text, extension: ts.Extension.Js } };
          const mode = ts.getModeForUsageLocation(file, literal, options);
          return ts.resolveModuleName(literal.text, importer, options, host, resolutions, redirected, mode);
        }),
      getSourceFile(file, language) {
        const text = textOf(file);
        if (text !== undefined) {
          if (parsedWritten.get(file)?.text !== text)
            parsedWritten.set(file, ts.createSourceFile(file, text, language));
          return parsedWritten.get(file);
        }
        if (!parsed.has(file)) parsed.set(file, disk.getSourceFile(file, language));
        return parsed.get(file);
      },
    };
    return { rootNames: [...roots, ...this.ambient, ...written.keys()], options, host };
  }
}
