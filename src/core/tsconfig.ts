import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { jsonc } from './json-file.js';
import { unlessUnreadable } from './code-file.js';
import { findInstalled } from './installed-package.js';
import { decodeText } from './text-file.js';

const CLASS_OPTIONS = ['experimentalDecorators', 'useDefineForClassFields'] as const;

type ClassOptions = Partial<Record<(typeof CLASS_OPTIONS)[number], boolean>>;

/** What a `tsconfig.json` says of import paths and of classes, with those that it extends. */
interface Options extends ClassOptions {
  baseUrl?: string;
  /** Its targets start at `baseUrl`, or else at the folder of the file that has them. */
  paths?: { patterns: object; folder: string };
}

interface ConfigFile {
  extends?: unknown;
  compilerOptions?: ({ baseUrl?: unknown; paths?: unknown } & ClassOptions) | null;
}

/** The `tsconfig.json` or `jsconfig.json` nearest above a folder. An installed package's says nothing of how it runs. */
export function findTsconfig(folder: string): string | undefined {
  if (folder.split(path.sep).includes('node_modules')) return undefined;
  const file = ['tsconfig.json', 'jsconfig.json'].map((name) => path.join(folder, name)).find(isFile);
  return file ?? (path.dirname(folder) === folder ? undefined : findTsconfig(path.dirname(folder)));
}

/** Each pattern of `paths` with its absolute targets, the least specific first. `baseUrl` counts as a pattern `*`. */
export function readImportPatterns(file: string): [pattern: string, targets: string[]][] {
  const { baseUrl, paths } = readOptions(file, [file]);
  const start = baseUrl ?? paths?.folder ?? '';
  const patterns = Object.entries(paths?.patterns ?? {}).map(
    ([pattern, targets]: [string, unknown]): [string, string[]] => [
      pattern,
      stringsIn(targets).map((target) => locate(target, start, file)),
    ],
  );
  if (baseUrl !== undefined) patterns.unshift(['*', [path.join(baseUrl, '*')]]);
  const rank = (pattern: string): number => (pattern.includes('*') ? pattern.indexOf('*') : Number.MAX_SAFE_INTEGER);
  return patterns.sort(([a], [b]) => rank(a) - rank(b));
}

/** The options that change what a class does when it runs. */
export function readClassOptions(file: string): ClassOptions {
  const { experimentalDecorators, useDefineForClassFields } = readOptions(file, [file]);
  return { experimentalDecorators, useDefineForClassFields };
}

/** What cannot be read is passed over: a server may lack the development package that it extends. `mullion check` reports it. */
function readOptions(file: string, trail: string[]): Options {
  const text = unlessUnreadable(() => decodeText(readFileSync(file), file)) ?? '';
  if (!/"(?:paths|baseUrl|extends|experimentalDecorators|useDefineForClassFields)"/.test(text)) return {};
  const { parse } = jsonc();
  const config = (parse(text, [], { allowTrailingComma: true }) ?? {}) as ConfigFile;
  const folder = path.dirname(file);
  const options: Options = {};
  for (const name of stringsIn(config.extends)) {
    const base = findBase(name, folder);
    if (base !== undefined && !trail.includes(base)) Object.assign(options, readOptions(base, [...trail, base]));
  }
  const { baseUrl, paths } = config.compilerOptions ?? {};
  if (baseUrl !== undefined)
    options.baseUrl = typeof baseUrl === 'string' ? locate(baseUrl, folder, trail[0]!) : undefined;
  if (paths !== undefined) options.paths = { patterns: Object(paths) as object, folder };
  for (const name of CLASS_OPTIONS)
    if (typeof config.compilerOptions?.[name] === 'boolean') options[name] = config.compilerOptions[name];
  return options;
}

function findBase(name: string, folder: string): string | undefined {
  const isPath = name.startsWith('.') || path.isAbsolute(name);
  const candidates = [name, `${name}.json`, `${name}/tsconfig.json`].map((each) =>
    isPath ? path.resolve(folder, each) : findInstalled(each, folder),
  );
  const exported = (): string => createRequire(path.join(folder, 'tsconfig.json')).resolve(name);
  const found = candidates.find((each) => each !== undefined && isFile(each)) ?? unlessUnreadable(exported);
  return found !== undefined && existsSync(found) ? realpathSync(found) : undefined;
}

function locate(target: string, folder: string, config: string): string {
  return path.resolve(
    folder,
    target.replace(/^\$\{configDir\}/, () => path.dirname(config)),
  );
}

function stringsIn(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}

function isFile(file: string): boolean {
  return unlessUnreadable(() => statSync(file, { throwIfNoEntry: false }))?.isFile() ?? false;
}
