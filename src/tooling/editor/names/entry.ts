import type { CompletionItemKind } from 'vscode-languageserver';
import type { Source } from '../../../view/compiler/source.js';
import { findWords } from '../../check/load-failure.js';

/** A place in a file. Without `source`, it is the file's start. */
export interface Place {
  file: string;
  source?: Source;
  at?: number;
}

/** A name, with what completion, hover and go to definition say of it. */
export interface Entry {
  name: string;
  kind: CompletionItemKind;
  /** One line of code, such as its type. */
  detail?: string;
  /** In Markdown. */
  notes?: string;
  places?: Place[];
}

/** The names that may stand at one spot. */
export interface Names {
  /** `typed` is what comes before the cursor. */
  list(typed: string): Entry[];
  /** For names that can be spelt in more ways than are listed, or of which there is more to say. */
  find?(name: string): Entry | undefined;
}

export function placeIn(source: Source, at: number): Place {
  return { file: source.file, source, at };
}

/** Where the last of some words first stands, after the others. */
export function placeOfWords(source: Source | undefined, ...words: string[]): Place[] {
  return source === undefined ? [] : [placeIn(source, findWords(source, words))];
}

/** Makes one entry of all that have a name. The first to say something of it wins, and the places add up. */
export function merged(entries: Entry[]): Entry[] {
  const byName = new Map<string, Entry>();
  for (const entry of entries) {
    const { kind, detail, notes, places = [] } = byName.get(entry.name) ?? { ...entry, places: [] };
    const both = { kind, detail: detail ?? entry.detail, notes: notes || entry.notes };
    byName.set(entry.name, { name: entry.name, ...both, places: [...places, ...(entry.places ?? [])] });
  }
  return [...byName.values()];
}

/** Text as Markdown shows it literally. */
export function code(text: string): string {
  return text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``;
}

export function bullets(lines: string[]): string {
  return [...new Set(lines)].map((line) => `- ${line}`).join('\n');
}
