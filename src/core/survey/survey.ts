import { readFileSync, readlinkSync } from 'node:fs';
import path from 'node:path';
import { codeEncodingError, readWithImports, unlessUnreadable } from '../code-file.js';
import { errors, MullionError } from '../errors.js';
import { Listing, type ListFolder, walkFolders } from '../folders.js';
import { parseJson, repeatedKeys } from '../json-file.js';
import { looseName } from '../names.js';
import { decodeText, isPlainUtf8 } from '../text-file.js';
import { FOLDER, type Kind } from './kinds.js';

export interface FileProblem {
  file: string;
  line: number;
  error: MullionError;
}

export interface Entry {
  file: string;
  folder: string;
  stem: string;
  ending: string;
}

/** Returns the stem that an entry must have for Mullion to find it, or undefined if the entry is none of its business. */
export type Spelling = (entry: Entry) => string | undefined;

export interface SurveySetup {
  list: ListFolder;
  /** A path as messages give it. */
  show: (file: string) => string;
  /** Returns undefined for a template that is too large to read. */
  readTemplate?: (file: string) => Buffer | undefined;
}

const MOST_WARNINGS = 50;

/** The spelling for a folder in which only these names mean something. */
export function oneOf(...stems: string[]): Spelling {
  return ({ stem }) => stems.find((known) => looseName(known) === looseName(stem));
}

/**
 * Finds what start-up would pass over or misread in silence. Each layer describes its folders with `inspect`: the kind
 * of file that it reads there, and how those are spelt. An entry that is spelt right has its content checked. One that
 * is nearly right is a suspect, which is cleared if the site's code or templates ask for it under the name that it has.
 *
 * A survey only advises, so it never throws, and never changes which files are read.
 */
export class Survey {
  readonly #problems = new Map<string, FileProblem>();
  readonly #suspects: (FileProblem & { usage: RegExp })[] = [];
  readonly #read = new Set<string>();
  readonly #sources: Buffer[] = [];
  #sourceText: string | undefined;

  constructor(private readonly setup: SurveySetup) {}

  readonly list = (folder: string): Listing => unlessUnreadable(() => this.setup.list(folder)) ?? new Listing();

  /** A path as messages give it. */
  show(file: string): string {
    return this.setup.show(file);
  }

  /** Looks at the entries of one kind that lie directly in a folder. */
  inspect(folder: string, kind: Kind, spelling: Spelling): void {
    const listing = this.list(folder);
    const names = [...listing.keys()].filter((name) => (listing.get(name) === 'folder') === (kind.format === 'folder'));
    for (const name of [...names, ...listing.brokenLinks]) {
      const [, stem, ending = ''] = kind.pattern.exec(name) ?? [];
      if (stem === undefined || name.startsWith('.')) continue;
      const entry = { file: folder + path.sep + name, folder, stem, ending };
      const proper = spelling(entry);
      if (proper === undefined) continue;
      if (!listing.has(name)) this.#addBrokenLink(entry.file);
      else if (proper === stem && kind.endings.includes(ending)) this.#checkContent(entry.file, kind);
      else this.#suspect(entry, proper, kind, listing);
    }
  }

  /** As `inspect`, to any depth. A broken link of any name is a problem here, since it may have been a folder. */
  inspectTree(root: string, kind: Kind, spelling: Spelling): void {
    for (const folder of walkFolders(root, this.list)) {
      this.inspect(folder, kind, spelling);
      this.inspectLinks(folder);
    }
  }

  inspectLinks(folder: string): void {
    // Emacs marks a file that is being edited with a hidden link to nowhere.
    const names = this.list(folder).brokenLinks.filter((name) => !name.startsWith('.'));
    for (const name of names) this.#addBrokenLink(path.join(folder, name));
  }

  /** Looks for a folder under nearly its name. */
  expectFolder(folder: string): void {
    this.inspect(path.dirname(folder), FOLDER, oneOf(path.basename(folder)));
  }

  /** Looks for folders that would be read somewhere else. `remedies` says what to do with each, by its name. */
  expectNone(parent: string, remedies: Record<string, string>): void {
    // Nobody here can move a package's folders.
    if (this.setup.show(parent).split(/[\\/]/).includes('node_modules')) return;
    for (const [name, remedy] of Object.entries(remedies)) {
      const file = path.join(parent, name);
      if (this.list(parent).get(name) !== 'folder' || this.list(file).size === 0) continue;
      const error = errors.MULLION_UNREAD_FOLDER(this.setup.show(file), remedy);
      const usage = new RegExp(`${FOLDER.usage(name, '').source}|['"\`/]${name}['"\`]`);
      this.#suspects.push({ file, line: 1, error, usage });
    }
  }

  /** Takes text that may name the site's files, such as the paths in its options. */
  addText(text: string): void {
    this.#addSource(Buffer.from(text));
  }

  /** Whether a file's text matches, for telling a misnamed class from a module that holds something else. */
  holds(file: string, ...patterns: RegExp[]): boolean {
    // Without its zero bytes, UTF-16 is close enough to search.
    const text = unlessUnreadable(() => readFileSync(file, 'latin1').replaceAll('\0', ''));
    return text !== undefined && patterns.every((pattern) => pattern.test(text));
  }

  /** Whether any of the code or templates that were inspected so far match. */
  mentions(pattern: RegExp): boolean {
    return pattern.test((this.#sourceText ??= this.#sources.join('\n')));
  }

  /** Takes a problem that the file's own reader found. */
  report(file: string, error: MullionError, line?: number): void {
    this.#add(file, error, line);
  }

  /** Ends the survey, and tells `warn` of the problems. */
  finish(warn: (message: string) => void): FileProblem[] {
    for (const { usage, file, line, error } of this.#suspects) if (!this.mentions(usage)) this.#add(file, error, line);
    const problems = [...this.#problems.values()];
    for (const { error } of problems.slice(0, MOST_WARNINGS)) warn(error.message);
    const rest = problems.length - MOST_WARNINGS;
    if (rest > 0) warn(`There are ${rest} more problems with files. Run "mullion check" to list them.`);
    return problems;
  }

  #add(file: string, error: MullionError, line = Number(/ at line (\d+)/.exec(error.message)?.[1] ?? 1)): void {
    this.#problems.set(error.message, { file, line, error });
  }

  #addBrokenLink(file: string): void {
    this.#add(
      file,
      errors.MULLION_BROKEN_LINK(this.setup.show(file), unlessUnreadable(() => readlinkSync(file)) ?? ''),
    );
  }

  #suspect({ file, stem, ending }: Entry, proper: string, kind: Kind, listing: Listing): void {
    const hasEnding = kind.endings.includes(ending);
    // Beside the real file, one of another type is its source, or was built from it.
    if (!hasEnding && kind.endings.some((other) => listing.has(proper + other))) return;
    // Under the name that it has, a template can still be rendered.
    if (hasEnding && kind.format === 'template') this.#checkContent(file, kind);
    const lowered = ending.toLowerCase().trim();
    const closest = kind.endings.find((other) => lowered.includes(other));
    const name =
      proper + (closest ?? kind.endings.find((other) => lowered.endsWith(other.slice(1))) ?? kind.endings[0]);
    const error = errors.MULLION_MISNAMED_FILE(this.setup.show(file), difference(stem + ending, name, hasEnding), name);
    this.#suspects.push({ file, line: 1, error, usage: kind.usage(stem, ending) });
  }

  #checkContent(file: string, { format }: Kind): void {
    if (format === 'folder' || format === 'asset' || this.#read.has(file)) return;
    if (format === 'code') return this.#checkCode(file);
    this.#read.add(file);
    const { readTemplate = readFileSync, show } = this.setup;
    try {
      const bytes = format === 'json' ? readFileSync(file) : readTemplate(file);
      if (bytes === undefined) return;
      if (format === 'json') this.#checkJson(file, decodeText(bytes, show(file)));
      else this.#addSource(isPlainUtf8(bytes) ? bytes : Buffer.from(decodeText(bytes, show(file))));
    } catch (error) {
      if (error instanceof MullionError) this.#add(file, error);
    }
  }

  #checkCode(entry: string): void {
    for (const [file, bytes] of readWithImports(entry, this.#read)) {
      const error = isPlainUtf8(bytes) ? undefined : codeEncodingError(bytes, this.setup.show(file));
      if (error !== undefined) this.#add(file, error);
      this.#addSource(bytes);
    }
  }

  #checkJson(file: string, text: string): void {
    // Whether a file may be empty is for its reader to say.
    if (text.trim() === '') return;
    const shown = this.setup.show(file);
    for (const { key, line, firstLine } of repeatedKeys(text, parseJson(text, shown))) {
      this.#add(file, errors.MULLION_REPEATED_KEY(shown, key, line, firstLine), line);
    }
  }

  #addSource(bytes: Buffer): void {
    this.#sources.push(bytes);
    this.#sourceText = undefined;
  }
}

function difference(name: string, proper: string, hasEnding: boolean): string {
  if (name.normalize() === proper.normalize()) return 'an accent in its name is composed in another Unicode form';
  if (name.toLowerCase() === proper.toLowerCase()) return 'letter case matters';
  return hasEnding ? 'its name does not have the form that Mullion looks for' : 'Mullion does not read that extension';
}
