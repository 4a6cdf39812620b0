import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import * as acorn from 'acorn';
import { causedBy } from '../../../core/errors.js';
import { parseJson } from '../../../core/json-file.js';
import { decodeText } from '../../../core/text-file.js';
import { type AssetFile, CodeFile, type Compiled } from '../asset-file.js';
import { hashOf } from '../entry.js';
import { emptyModule, facadeOf, styleLoaderOf, wrapCommonJs } from './adapters.js';
import { selectExports } from './barrels.js';
import { errors } from './errors.js';
import { type Resolved, ScriptTool } from './esbuild.js';
import { Packages } from './packages.js';

export const TYPESCRIPT = /(?<!\.d)\.m?ts$/;
export const CLIENT_SCRIPT = /\.client\.[jt]s$/;

/** A module that stands for a file which a browser cannot import, or needs only a part of. `names` are those that its importer takes. */
export interface Adapter {
  kind: NonNullable<Compiled['adapter']>;
  names?: readonly string[];
}

/**
 * Turns files into what a browser can run. Nothing is bundled: each file becomes one ES module, which depends on that
 * file alone. So it has one URL and runs once, whichever scripts a page has and in whatever order they arrive.
 *
 * A site keeps one compiler for good. In debug it reads a file again for each page, and compiles it if it has changed.
 */
export class ScriptCompiler {
  readonly packages: Packages;
  private readonly tool: ScriptTool;
  private readonly made = new Map<string, { digest: string; file: CodeFile }>();
  private readonly resolved = new Map<string, string>();

  constructor(
    basePath: string,
    debug: boolean,
    private readonly show: (file: string) => string,
  ) {
    this.tool = new ScriptTool(basePath, debug, show);
    this.packages = new Packages(basePath);
  }

  get canResolve(): boolean {
    return this.tool.isInstalled;
  }

  typeScript(file: string): CodeFile {
    const text = decodeText(readFileSync(file), this.show(file));
    return this.once('typescript', file, hashOf(text), () => {
      const code = this.tool.fromTypeScript(text, file);
      return new CodeFile(file, 'mjs', this.show(file), { code, rename: (name) => name.replace(TYPESCRIPT, '.js') });
    });
  }

  /** Plain JavaScript stays as it is written, but for `process.env.NODE_ENV`. */
  javaScript(source: CodeFile): CodeFile {
    const { path: file, digest, environment } = source;
    const modes = environment.filter(({ name }) => name === 'NODE_ENV');
    if (modes.length === 0 && !CLIENT_SCRIPT.test(file)) return source;
    return this.once('javascript', file, digest, () => {
      let code = source.text;
      if (CLIENT_SCRIPT.test(file)) this.checkSyntax(code, source);
      if (modes.length === 0) return source;
      for (const { start, end } of modes.toReversed()) code = code.slice(0, start) + this.tool.mode + code.slice(end);
      return new CodeFile(file, source.isModule ? 'mjs' : 'js', this.show(file), { code, original: source.bytes });
    });
  }

  adapt(source: AssetFile, adapter: Adapter): CodeFile {
    const { path: file } = source;
    const { kind, names } = adapter;
    const label = names === undefined ? kind : `${kind}-${hashOf(names.join()).slice(0, 8)}`;
    return this.once(label, file, source.digest, () => {
      const made = { ...this.codeOf(file, adapter), adapter: kind, rename: (name: string) => `${name}.${label}.js` };
      return new CodeFile(file, 'mjs', this.show(file), made);
    });
  }

  /** Where an import leads, by a bundler's rules for a browser. It throws `Unresolved` if it leads nowhere. */
  resolve(specifier: string, importer: string): Resolved {
    const folder = path.dirname(importer);
    const beside = /^\.\.?\/.*\.m?js$/.test(specifier) && path.join(folder, specifier);
    // Some packages have hundreds of files, and esbuild takes milliseconds to answer.
    if (beside && !this.packages.of(importer).remapsFiles && existsSync(beside)) return beside;
    const key = `${folder}\0${specifier}`;
    const known = this.resolved.get(key);
    if (known !== undefined && existsSync(known)) return known;
    const found = this.tool.resolveImport(specifier, importer);
    if (found) this.resolved.set(key, found);
    return found;
  }

  private codeOf(file: string, { kind, names = [] }: Adapter): { code: string; required?: Map<string, Resolved> } {
    if (kind === 'facade') return { code: facadeOf(path.basename(file), names) };
    if (kind === 'style') return { code: styleLoaderOf(path.basename(file)) };
    if (kind === 'empty') return { code: emptyModule(names) };
    const text = decodeText(readFileSync(file), this.show(file));
    if (kind === 'selection') return { code: selectExports(file, text, names) };
    if (file.endsWith('.json')) {
      const json = JSON.stringify(parseJson(text, this.show(file)));
      return { code: wrapCommonJs(`module.exports = JSON.parse(${JSON.stringify(json)});`, []) };
    }
    const body = this.tool.fromCommonJs(text, file);
    const required = this.tool.resolveRequires(body, file);
    return { code: wrapCommonJs(body, [...required.keys()]), required };
  }

  private checkSyntax(code: string, { path: file, isModule }: CodeFile): void {
    try {
      // A module with a mistake is not known to be one.
      const sourceType = isModule || /^\s*(?:import|export)\b(?!\s*\()/m.test(code) ? 'module' : 'script';
      acorn.parse(code, { ecmaVersion: 'latest', sourceType, allowAwaitOutsideFunction: true });
    } catch (error) {
      const { message, loc } = error as SyntaxError & { loc: acorn.Position };
      const where = `${this.show(file)}:${loc.line}:${loc.column + 1}`;
      throw causedBy(errors.MULLION_SCRIPT_SYNTAX(where, message.replace(/ \(\d+:\d+\)$/, '')), error);
    }
  }

  private once(label: string, source: string, digest: string, make: () => CodeFile): CodeFile {
    const key = `${label}\0${source}`;
    if (this.made.get(key)?.digest !== digest) this.made.set(key, { digest, file: make() });
    return this.made.get(key)!.file;
  }
}
