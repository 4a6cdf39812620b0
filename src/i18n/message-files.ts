import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import type { MullionError } from '../core/errors.js';
import { type ListFolder, walkFiles } from '../core/folders.js';
import { parseJson } from '../core/json-file.js';
import { decodeText } from '../core/text-file.js';
import { errors } from './errors.js';
import { canonicalLanguage } from './language.js';
import { compileMessage, type Message } from './message.js';

/** One `messages/<language>/<category>.json`, read on first use. */
export class MessageFile {
  private parsed: Map<string, Message> | undefined;

  constructor(
    readonly folder: string,
    readonly language: string,
    readonly category: string,
    readonly file: string,
    private readonly shown: string,
  ) {}

  /** Differs once the file has changed. */
  get stamp(): string {
    const stats = statSync(this.file, { throwIfNoEntry: false });
    return `${this.file} ${stats?.ctimeMs} ${stats?.size}`;
  }

  messages(): Map<string, Message> {
    return (this.parsed ??= this.read());
  }

  private read(): Map<string, Message> {
    const entries = parseJson(decodeText(readFileSync(this.file), this.shown), this.shown);
    if (typeof entries !== 'object' || entries === null || Array.isArray(entries)) {
      throw errors.MULLION_BAD_MESSAGE_FILE(this.shown, 'must hold one object, such as { "Hello": "Hallo" }');
    }
    const messages = new Map<string, Message>();
    for (const [key, translation] of Object.entries(entries)) {
      // It tells an editor where the file's JSON Schema is.
      if (key === '$schema') continue;
      // Translation tools leave these for what is still to be done.
      if (translation === '' || translation === null) continue;
      const origin = `The message ${JSON.stringify(key)} in ${this.shown}`;
      if (typeof translation !== 'string') {
        throw errors.MULLION_BAD_MESSAGE(origin, 'it must be text. To group messages, give each group a file');
      }
      const message = compileMessage(translation, this.language, origin);
      // An editor may have saved "é" as two characters, where the template has one.
      messages.set(key, message).set(key.normalize(), message);
    }
    return messages;
  }
}

/** Without `onFault`, a file that is in the wrong place throws. */
export function listMessageFiles(
  folder: string,
  show: (file: string) => string,
  list?: ListFolder,
  onFault?: (file: string, error: MullionError) => void,
): MessageFile[] {
  return [...walkFiles(folder, list)].flatMap((entry) => {
    if (!entry.endsWith('.json') || path.basename(entry).startsWith('.')) return [];
    const file = path.join(folder, entry);
    const [name, ...category] = entry.slice(0, -'.json'.length).split('/');
    const language = canonicalLanguage(name);
    if (language === undefined) return [];
    if (category.length > 0)
      return [new MessageFile(folder, language, category.join('/').normalize(), file, show(file))];
    if (!/^[a-z]{2}(-|$)/.test(language)) return [];
    const error = errors.MULLION_BAD_MESSAGE_FILE(show(file), `would never be read. Move it to ${name}/app.json`);
    if (onFault === undefined) throw error;
    onFault(file, error);
    return [];
  });
}
