import { readFileSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { unlessUnreadable } from '../../../core/code-file.js';
import type { MullionError } from '../../../core/errors.js';
import { findInstalled } from '../../../core/installed-package.js';
import { pathBelow } from '../../files/view-space.js';
import { type AssetFile, CodeFile } from '../asset-file.js';
import type { AssetEntry } from '../entry.js';
import type { Reference } from '../references.js';
import type { Imports } from '../script-references.js';
import { REQUIRE } from './adapters.js';
import { errors } from './errors.js';
import { type Resolved, Unresolved } from './esbuild.js';
import type { ImportMaps } from './import-maps.js';
import { type Adapter, CLIENT_SCRIPT, type ScriptCompiler, TYPESCRIPT } from './script-compiler.js';

/** A file, or the module that stands for it. */
export interface Target extends AssetEntry {
  adapter?: Adapter;
}

/** A script whose imports are being followed. */
export interface Importer extends AssetEntry {
  file: CodeFile;
}

export interface LinkerHost {
  basePath: string;
  compiler: ScriptCompiler;
  importMaps(): ImportMaps;
  open(file: string): AssetFile;
  show(file: string): string;
}

/** From the site's folder. Folders of these names may hold browser code elsewhere, as Stimulus's controllers do. */
export const SERVER_FOLDERS = ['controllers', 'models', 'commands', 'migrations', 'runtime', 'server'];
const SERVER_FILE = new RegExp(
  String.raw`^(?:modules/[^/]+/)*(?:(?:${SERVER_FOLDERS.join('|')})/|mullion\.\w+\.\w+$)|\.server\.\w+$`,
);
/** Below this many files, a selection for each importer could cost more requests than it saves. */
const LARGE_BARREL = 10;
const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*/;

/** Decides what the imports of one declared script lead to, and which of them lead to the server's code. */
export class Linker {
  constructor(
    private readonly host: LinkerHost,
    private readonly locate: (entry: AssetEntry) => string | undefined,
    /** The file that was declared. */
    private readonly entryFile: string,
  ) {}

  /** Whether a script is known to be written for this linker. Any other may rely on the browser to resolve its imports. */
  isStrict({ file, home }: Importer): boolean {
    const isAdapter = file.compiled?.adapter !== undefined;
    return isAdapter || TYPESCRIPT.test(file.path) || CLIENT_SCRIPT.test(file.path) || home?.isImported === true;
  }

  /** What to serve for a file. The site's own plain JavaScript is served as it is written. */
  open(file: string, { adapter }: Target, isPlain: boolean, isInPackage: () => boolean): AssetFile {
    const { compiler } = this.host;
    if (adapter === undefined && TYPESCRIPT.test(file)) return this.withoutSecrets(compiler.typeScript(file));
    const source = this.host.open(file);
    if (adapter !== undefined) return this.explained(file, () => compiler.adapt(source, adapter));
    if (!(source instanceof CodeFile)) return source;
    if (!isPlain && CLIENT_SCRIPT.test(file)) return this.withoutSecrets(compiler.javaScript(source));
    return source.isModule && source.environment.length > 0 && isInPackage() ? compiler.javaScript(source) : source;
  }

  /** The error for an import that is a sure sign of the server's code. */
  serverImport({ file, home }: Importer, { role, path: specifier, imports }: Reference): MullionError | undefined {
    if (role !== 'bare' || imports?.isDynamic) return undefined;
    const isMullion = /^(?:mullion|server-only)(?:\/|$)/.test(specifier);
    // A package's `browser` field may have something in its place.
    const isNode = !home?.isImported && isBuiltin(specifier) && !isInstalled(specifier, file.path);
    if (!isMullion && !isNode) return undefined;
    const maps = this.host.importMaps();
    if (maps.has(specifier) || (isNode && maps.areComputed && !TYPESCRIPT.test(file.path))) return undefined;
    return this.serverCode(file.path, specifier, `imports "${specifier}"`);
  }

  /** The error for a reference to a file where the server's are kept. */
  serverFile({ file }: Importer, { role, path: written }: Reference, target: AssetEntry): MullionError | undefined {
    const found = target.home?.isImported || role === 'map' ? undefined : this.locate(target);
    if (found === undefined || found === file.path) return undefined;
    if (!SERVER_FILE.test(pathBelow(this.host.basePath, found) ?? '')) return undefined;
    return this.serverCode(file.path, written, `imports ${this.host.show(found)}`);
  }

  /** What an import leads to. It is undefined if the import is left as it is written, for the browser to resolve. */
  follow(importer: Importer, reference: Reference): Target | undefined {
    const { name, home, file } = importer;
    const { adapter, required } = file.compiled ?? {};
    if (adapter === 'facade') return { name, home, adapter: { kind: 'wrapper' } };
    const requiredFile = reference.path.startsWith(REQUIRE) ? required?.get(specifierOf(reference)) : undefined;
    const target = requiredFile === undefined ? this.find(importer, reference) : this.entryOf(requiredFile);
    if (target === false) return { name, home, adapter: { kind: 'empty', names: this.namesTaken(file, reference) } };
    const found = target && this.locate(target);
    if (target === undefined || found === undefined) return target;
    const kind = this.adapterFor(found, target, importer, reference);
    const names =
      kind === undefined && requiredFile === undefined && this.namesFromBarrel(found, target, file, reference);
    if (names) return { ...target, adapter: { kind: 'selection', names } };
    if (kind !== 'wrapper' || requiredFile !== undefined) return { ...target, adapter: kind && { kind } };
    return { ...target, adapter: { kind: 'facade', names: this.namesTaken(file, reference) } };
  }

  /** Imports are found in the compiled code, so their line is looked for in the source. */
  where(file: string, words: string): string {
    const lines = (unlessUnreadable(() => readFileSync(file, 'utf8')) ?? '').split('\n');
    const spellings = [`'${words}'`, `"${words}"`, `\`${words}\``, `env.${words}`];
    const index = lines.findIndex(
      (line) => !/^\s*(?:\/\/|import type\b)/.test(line) && spellings.some((each) => line.includes(each)),
    );
    return `${this.host.show(file)}:${Math.max(index, 0) + 1}`;
  }

  private find(importer: Importer, reference: Reference): AssetEntry | false | undefined {
    const { name, home, file } = importer;
    const { path: specifier, role, imports } = reference;
    const { compiler } = this.host;
    if (role === 'bare' && this.isLeftToBrowser(importer, specifier)) return undefined;
    if (role !== 'bare' && !home?.isImported) {
      // By its name, so that a theme can replace it.
      const written = path.posix.join(path.posix.dirname(name), specifier);
      if (!written.startsWith('../')) {
        const found = spellingsOf(written).find((each) => this.locate({ name: each, home }));
        if (found === undefined && TYPESCRIPT.test(file.path))
          throw this.badImport(file.path, specifier, 'which does not exist.');
        return { name: found ?? written, home };
      }
      if (!this.isStrict(importer)) return { name: written, home };
    }
    // Code that is written for Node and for browsers decides when it runs.
    const isOptional = imports!.isDynamic && (home?.isImported || (!this.isStrict(importer) && isBuiltin(specifier)));
    return this.explained(file.path, () => {
      try {
        if (!compiler.canResolve && role === 'bare' && !isInstalled(specifier, file.path))
          throw new Unresolved(specifier);
        return this.entryOf(compiler.resolve(specifier, file.path));
      } catch (error) {
        if (error instanceof Unresolved && isOptional) return undefined;
        throw error;
      }
    });
  }

  private entryOf(found: Resolved): AssetEntry | false {
    return found !== false && this.host.compiler.packages.entryOf(found);
  }

  private isLeftToBrowser({ file, home }: Importer, specifier: string): boolean {
    const maps = this.host.importMaps();
    if (maps.has(specifier)) return true;
    if (!maps.areComputed) return false;
    const isPlain = !TYPESCRIPT.test(file.path) && !home?.isImported;
    return isPlain || (PACKAGE_NAME.test(specifier) && !isInstalled(specifier, file.path));
  }

  private adapterFor(
    found: string,
    { home }: AssetEntry,
    importer: Importer,
    reference: Reference,
  ): 'wrapper' | 'style' | undefined {
    const refuse = (problem: string): Error => this.badImport(importer.file.path, specifierOf(reference), problem);
    if (reference.imports!.hasAttributes || TYPESCRIPT.test(found)) return undefined;
    if (found.endsWith('.css')) {
      if (reference.imports!.names.length === 0) return 'style';
      throw refuse('but a stylesheet has no exports. Import it without names.');
    }
    if (/\.(?:json|cjs)$/.test(found)) return 'wrapper';
    if (/\.m?js$/.test(found)) return home?.isImported && !this.host.open(found).isModule ? 'wrapper' : undefined;
    if (!this.isStrict(importer)) return undefined;
    throw refuse(
      "which is not JavaScript, TypeScript, JSON or CSS. For a file's URL, use new URL(path, import.meta.url).",
    );
  }

  /** The names that a file takes from a package's index, if the package allows the rest to be left out. */
  private namesFromBarrel(found: string, { home }: AssetEntry, file: CodeFile, reference: Reference): string[] | false {
    if (!home?.isImported || !this.host.compiler.packages.of(found).isPure) return false;
    const index = this.host.open(found);
    if (!(index instanceof CodeFile) || !index.isBarrel || TYPESCRIPT.test(found)) return false;
    if (index.references.length < LARGE_BARREL) return false;
    const all = importsOf(file, reference.path);
    const takesAll = all.some(({ names, namespace }) => names.length === 0 || namespace !== undefined);
    return !takesAll && [...new Set(all.flatMap(({ names }) => names))].sort();
  }

  private namesTaken(file: CodeFile, { path: specifier }: Reference): string[] {
    const all = importsOf(file, specifier);
    if (all.some(({ exportsAll }) => exportsAll))
      throw this.badImport(
        file.path,
        specifier,
        'which is no ES module, so "export *" cannot know its names. List them.',
      );
    return [...new Set(all.flatMap(({ names }) => names))].filter((name) => name !== 'default').sort();
  }

  /** No variable of the environment reaches a browser, so a file that reads one was meant for the server. */
  private withoutSecrets(file: CodeFile): CodeFile {
    const [read] = file.environment;
    if (read === undefined || /\btypeof process\b/.test(file.text)) return file;
    throw this.serverCode(file.path, read.name, `reads process.env.${read.name}`);
  }

  private explained<T>(file: string, resolve: () => T): T {
    try {
      return resolve();
    } catch (error) {
      if (!(error instanceof Unresolved)) throw error;
      const { specifier, detail } = error;
      if (isBuiltin(specifier)) throw this.serverCode(file, specifier, `imports "${specifier}"`);
      const name = PACKAGE_NAME.exec(specifier)?.[0];
      if (name !== undefined && !isInstalled(specifier, file))
        throw this.badImport(file, specifier, `which is not installed. Run: npm install ${name}`);
      throw this.badImport(file, specifier, detail ? `which cannot be loaded. ${detail}.` : 'which does not exist.');
    }
  }

  private serverCode(file: string, words: string, use: string): MullionError {
    const entry = file === this.entryFile ? undefined : this.host.show(this.entryFile);
    return errors.MULLION_SERVER_CODE(this.where(file, words), use, entry);
  }

  private badImport(file: string, specifier: string, problem: string): Error {
    return errors.MULLION_BAD_IMPORT(this.where(file, specifier), specifier, problem);
  }
}

function importsOf({ references }: CodeFile, specifier: string): Imports[] {
  return references.flatMap((other) => (other.path === specifier && other.imports) || []);
}

function specifierOf({ path: written }: Reference): string {
  return written.startsWith(REQUIRE) ? written.slice(REQUIRE.length) : written;
}

/** TypeScript's own rules: `./a.js` may be `a.ts`, and the ending may be left out. */
function spellingsOf(name: string): string[] {
  if (/\.m?js$/.test(name)) return [name, name.replace(/js$/, 'ts')];
  return ['', '.ts', '.js', '/index.ts', '/index.js'].map((ending) => path.posix.normalize(name + ending));
}

function isInstalled(specifier: string, importer: string): boolean {
  const name = specifier.startsWith('node:') ? undefined : PACKAGE_NAME.exec(specifier)?.[0];
  // The slash tells a package such as `buffer` from Node's module of that name.
  return name !== undefined && findInstalled(`${name}/`, realpathSync(path.dirname(importer))) !== undefined;
}
