import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Esbuild from 'esbuild';
import { unlessUnreadable } from '../../../core/code-file.js';
import { causedBy } from '../../../core/errors.js';
import { findTsconfig, readClassOptions } from '../../../core/tsconfig.js';
import { errors } from './errors.js';

/** The file that an import leads to, or `false` if a package's `browser` field says to leave it out. */
export type Resolved = string | false;

/** Why an import leads to no file. */
export class Unresolved extends Error {
  constructor(
    readonly specifier: string,
    /** What esbuild knows of the cause, if anything. */
    readonly detail?: string,
  ) {
    super(specifier);
  }
}

/**
 * With these, esbuild finds the files that some code imports, and reads none of them. `.jsx` keeps its loader: unless
 * some ending has a JavaScript loader, esbuild tries no endings in a package.
 */
const UNREAD = Object.fromEntries(
  ['', '.js', '.mjs', '.cjs', '.ts', '.mts', '.cts', '.json', '.css'].map((end) => [end, 'empty']),
) as Record<string, Esbuild.Loader>;

const DISABLED = '(disabled):';

/** What Mullion asks of esbuild. Each call is about one file, returns at once, and writes nothing to the disk. */
export class ScriptTool {
  private library: typeof Esbuild | undefined;

  constructor(
    private readonly basePath: string,
    private readonly debug: boolean,
    private readonly show: (file: string) => string,
  ) {}

  /** What `process.env.NODE_ENV` becomes, as code. */
  get mode(): string {
    return this.debug ? '"development"' : '"production"';
  }

  get isInstalled(): boolean {
    for (const from of this.library ? [] : [path.join(this.basePath, 'package.json'), import.meta.url]) {
      const require = createRequire(from);
      if (unlessUnreadable(() => require.resolve('esbuild'))) this.library ??= require('esbuild') as typeof Esbuild;
    }
    return this.library !== undefined;
  }

  fromTypeScript(text: string, file: string): string {
    const tsconfig = findTsconfig(path.dirname(file));
    return this.transform(text, file, 'is TypeScript', {
      loader: 'ts',
      target: 'es2022',
      tsconfigRaw: { compilerOptions: tsconfig === undefined ? {} : readClassOptions(tsconfig) },
      sourcemap: this.debug && 'inline',
    });
  }

  /** The body of a CommonJS module, without the branches that this mode never takes. */
  fromCommonJs(text: string, file: string): string {
    return this.transform(text.replace(/^#!/, '//'), file, 'is CommonJS', {
      minifySyntax: true,
      define: { global: 'globalThis' },
    });
  }

  resolveImport(specifier: string, importer: string): Resolved {
    const code = `import ${JSON.stringify(specifier)}`;
    const [found] = this.resolve(code, importer, `imports "${specifier}"`, 'import-statement').values();
    if (found === undefined) throw new Unresolved(specifier);
    return found;
  }

  /** What each `require` in a CommonJS module leads to. One that is inside a `try` may lead nowhere, and is left out. */
  resolveRequires(code: string, file: string): Map<string, Resolved> {
    if (!code.includes('require')) return new Map();
    return this.resolve(code, file, 'is CommonJS', 'require-call');
  }

  private resolve(contents: string, importer: string, reason: string, kind: Esbuild.ImportKind): Map<string, Resolved> {
    const esbuild = this.load(importer, reason);
    // Under pnpm, a package's dependencies lie beside its real folder.
    const folder = realpathSync(path.dirname(importer));
    try {
      const { metafile } = esbuild.buildSync({
        stdin: { contents, resolveDir: folder },
        absWorkingDir: folder,
        bundle: true,
        write: false,
        metafile: true,
        outdir: 'unwritten',
        format: 'esm',
        mainFields: kind === 'require-call' ? ['browser', 'main', 'module'] : ['browser', 'module', 'main'],
        conditions: ['module', this.debug ? 'development' : 'production'],
        loader: UNREAD,
        logLevel: 'silent',
      });
      const found = metafile.inputs['<stdin>']!.imports.filter((each) => each.kind === kind && !each.external);
      return new Map(
        found.map(({ path: file, original = file }) => [
          original,
          !file.startsWith(DISABLED) && path.resolve(folder, file.replace(/\?[^/]*$/, '')),
        ]),
      );
    } catch (error) {
      const { text, notes, location } = firstMessage(error);
      const detail = text.startsWith('Could not resolve') ? notes[0]?.location && notes[0].text : text;
      const written = Buffer.from(location?.lineText ?? '').subarray(location?.column);
      const specifier = /^["'`](.*?)["'`]/.exec(written.toString())?.[1] ?? '';
      throw new Unresolved(specifier, detail?.replace(/:$/, ''));
    }
  }

  private transform(text: string, file: string, reason: string, options: Esbuild.TransformOptions): string {
    const esbuild = this.load(file, reason);
    try {
      return esbuild.transformSync(text, {
        sourcefile: path.basename(file),
        minify: !this.debug,
        logLevel: 'silent',
        ...options,
        define: { 'process.env.NODE_ENV': this.mode, ...options.define },
      }).code;
    } catch (error) {
      const { text: problem, location } = firstMessage(error);
      const where = `${this.show(file)}:${location?.line ?? 1}:${(location?.column ?? 0) + 1}`;
      throw causedBy(errors.MULLION_SCRIPT_SYNTAX(where, problem), error);
    }
  }

  private load(file: string, reason: string): typeof Esbuild {
    if (!this.isInstalled) throw errors.MULLION_NEEDS_ESBUILD(this.show(file), reason);
    return this.library!;
  }
}

/** Any other failure is esbuild's own, and is thrown as it is. */
function firstMessage(error: unknown): Esbuild.Message {
  const message = (error as Partial<Esbuild.BuildFailure>).errors?.[0];
  if (message === undefined) throw error;
  return message;
}
