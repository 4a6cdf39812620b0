import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { unlessUnreadable } from '../../../core/code-file.js';
import { listFolder } from '../../../core/folders.js';
import { parseJson } from '../../../core/json-file.js';
import { suggest } from '../../../core/suggest.js';
import type { ServedAsset } from '../asset-index.js';
import { hashOf } from '../entry.js';
import { errors } from './errors.js';
import type { ViteSettings } from './settings.js';

interface Chunk {
  file: string;
  src?: string;
  name?: string;
  isEntry?: boolean;
  imports?: string[];
  css?: string[];
  assets?: string[];
}

/** An entry's files, from the build's folder. */
export interface EntryFiles {
  script: string | undefined;
  styles: string[];
  preloads: string[];
}

const CODE = /\.(?:css|m?js)$/;
const HASHED = /(?:^|[-./])[\w-]{8}(?:\.\w+)+$/;
const HIDDEN = /(?:^|\/)\./;
/** The function with which Vite's preloader makes a URL: from a `base` such as "/build/", or from any other. */
const URL_MAKER =
  /(?:function\s*)?\(([\w$]+)(?:,\s*[\w$]+)?\)\s*(?:\{\s*return|=>)\s*(?:["'`](?<base>[^"'`]*)["'`]\s*\+\s*\1\b|new URL\(\1,)/dg;
/** A path from the root of the site, in a string or a `url()`. */
const ROOT_PATH = /(?<=["'`(])\/(?!\/)[^"'`()\s?#]{1,500}/g;
/** What `cssCodeSplit: false` calls the one stylesheet, which no entry lists. */
const ALL_STYLES = 'style.css';

/** One build of Vite's: its manifest, and the files that belong to it. */
export class ViteBuild {
  readonly digest: string;
  private readonly chunks: Map<string, Chunk>;
  private readonly modified: number;
  private served: Map<string, ServedAsset> | undefined;

  constructor(
    private readonly folder: string,
    private readonly manifest: string,
    /** The URL of the folder, with a final slash. */
    readonly base: string,
    private readonly show: (file: string) => string,
  ) {
    this.modified = statSync(manifest).mtimeMs;
    const text = readFileSync(manifest, 'utf8');
    this.digest = hashOf(text);
    const entries = Object.entries(Object(parseJson(text, show(manifest))) as Record<string, Chunk | null>);
    this.chunks = new Map(entries.filter((entry): entry is [string, Chunk] => typeof entry[1]?.file === 'string'));
  }

  /** Throws unless there is exactly one. */
  static find(settings: ViteSettings, base: string, show: (file: string) => string): ViteBuild {
    const { outDir, manifestNames } = settings;
    const buildsIn = (folders: string[], names: string[]): ViteBuild[] =>
      folders.flatMap((folder) =>
        names
          .map((name) => path.join(folder, name))
          .filter((file) => existsSync(file))
          .map((file) => new ViteBuild(folder, file, base, show))
          .filter(({ chunks }) => chunks.size > 0)
          .slice(0, 1),
      );
    // A plugin may have moved the build, so the configuration's word is not the last.
    let builds = buildsIn(outDir === undefined ? [] : [outDir], manifestNames);
    if (builds.length === 0 && settings.options.outDir === undefined)
      builds = buildsIn(foldersBelow(settings.folder, 3), manifestNames.slice(0, 1));
    if (builds.length > 1) throw errors.MULLION_VITE_MANY_BUILDS(builds.map(({ folder }) => show(folder)));
    if (builds[0] !== undefined) return builds[0];
    throw errors.MULLION_VITE_NOT_BUILT(
      outDir === undefined
        ? 'in the site\'s folder, and "vite: { outDir }" does not say where else to look'
        : `at ${show(path.join(outDir, manifestNames[0]!))}`,
    );
  }

  get isReplaced(): boolean {
    return statSync(this.manifest, { throwIfNoEntry: false })?.mtimeMs !== this.modified;
  }

  entry(name: string): EntryFiles {
    const entry = this.chunks.get(name);
    if (entry === undefined) {
      const known = [...this.chunks].flatMap(([key, { isEntry }]) => (isEntry ? key : []));
      throw errors.MULLION_UNKNOWN_ENTRY(name, this.show(this.manifest), suggest(name, known));
    }
    // What is imported comes first, so that the entry's own styles win.
    const needed: Chunk[] = [];
    const seen = new Set<Chunk>();
    const visit = (chunk: Chunk | undefined): void => {
      if (chunk === undefined || seen.has(chunk)) return;
      seen.add(chunk);
      for (const key of chunk.imports ?? []) visit(this.chunks.get(key));
      needed.push(chunk);
    };
    if (!this.chunks.get(ALL_STYLES)?.isEntry) visit(this.chunks.get(ALL_STYLES));
    visit(entry);
    const files = needed.flatMap(({ file, css = [] }) => [...css, file]);
    const scripts = files.filter((file) => !file.endsWith('.css'));
    return {
      script: scripts.find((file) => file === entry.file),
      styles: files.filter((file) => file.endsWith('.css')),
      preloads: scripts.filter((file) => file !== entry.file),
    };
  }

  /**
   * What may be served, by its path in the build: the files of the manifest, and those beside them that they name, such
   * as a worker or a source map. The folder may hold anything else, so a URL only ever selects from these.
   */
  get files(): ReadonlyMap<string, ServedAsset> {
    if (this.served !== undefined) return this.served;
    const listed = [...this.chunks.values()].flatMap(({ file, css = [], assets = [] }) => [file, ...css, ...assets]);
    const present = [...new Set(listed.map((file) => path.posix.dirname(file)))].flatMap((folder) =>
      [...listFolder(path.join(this.folder, folder))].flatMap(([name, kind]) =>
        kind === 'file' && !HIDDEN.test(path.posix.join(folder, name)) ? path.posix.join(folder, name) : [],
      ),
    );
    const unlisted = new Set(present);
    const names = new Set(listed.filter((name) => unlisted.delete(name)));
    const texts = new Map<string, string>();
    for (const name of names) {
      if (!CODE.test(name)) continue;
      const text = readFileSync(path.join(this.folder, name), 'utf8');
      texts.set(name, text);
      for (const other of unlisted)
        if (text.includes(path.posix.basename(other)) && unlisted.delete(other)) names.add(other);
    }
    const chunks = [...this.chunks.values()];
    const stems = new Set(chunks.flatMap(({ name, src = '' }) => [name, path.posix.parse(src).name]));
    const assets = Array.from(names, (name): [string, ServedAsset] => {
      const content = texts.has(name) ? Buffer.from(this.rebased(texts.get(name)!, names)) : undefined;
      // As with `entryFileNames: '[name].js'`, the next build may have other bytes under the same name.
      const isExact = !stems.has(path.posix.parse(name).name) && HASHED.test(name);
      return [name, { path: path.join(this.folder, name), content, isExact }];
    });
    return (this.served = new Map(assets));
  }

  /** Vite writes its own `base` into what it builds. Here those URLs lead to where the files are really served. */
  private rebased(text: string, names: ReadonlySet<string>): string {
    const moved = text.replace(ROOT_PATH, (url) => {
      const segments = url.split('/');
      const tails = segments.map((_, index) => segments.slice(index + 1).join('/'));
      const name = tails.find((tail) => names.has(unlessMalformed(tail)));
      return name === undefined ? url : this.base + name;
    });
    const preloader = moved.slice(0, moved.indexOf('vite:preloadError') + 1);
    const [start, end] = [...preloader.matchAll(URL_MAKER)].at(-1)?.indices?.groups?.base ?? [];
    if (start === undefined || !/^\/(?!\/)/.test(moved.slice(start, end))) return moved;
    return moved.slice(0, start) + this.base + moved.slice(end);
  }
}

function unlessMalformed(encoded: string): string {
  return unlessUnreadable(() => decodeURI(encoded)) ?? encoded;
}

function foldersBelow(folder: string, depth: number): string[] {
  if (depth === 0) return [];
  return [...listFolder(folder)].flatMap(([name, kind]) => {
    if (kind !== 'folder' || /^(?:\.|(?:node_modules|runtime|uploads)$)/.test(name)) return [];
    return [path.join(folder, name), ...foldersBelow(path.join(folder, name), depth - 1)];
  });
}
