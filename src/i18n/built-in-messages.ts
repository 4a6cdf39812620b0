import path from 'node:path';
import { PACKAGE_ROOT } from '../core/package.js';
import { MessageFile } from './message-files.js';

const FOLDER = path.join(PACKAGE_ROOT, 'messages');

/** The folders in `messages/`, by the language and the script that each serves. They are named here to spare start-up a listing. */
const LANGUAGES = new Map([
  ['ar-Arab', 'ar'],
  ['de-Latn', 'de'],
  ['es-Latn', 'es'],
  ['fr-Latn', 'fr'],
  ['ja-Jpan', 'ja'],
  ['pt-Latn', 'pt'],
  ['ru-Cyrl', 'ru'],
  ['zh-Hans', 'zh-Hans'],
]);

const files = new Map<string, MessageFile>();

/** Mullion's own translation for a language, if it has one. `de-AT` gets `de`, and `zh-TW` none, since its script differs. */
export function builtInMessages(tag: string): MessageFile | undefined {
  // Finding a tag's script loads locale data, which an English page does not need.
  if (/^en\b/.test(tag)) return undefined;
  const { language, script } = new Intl.Locale(tag).maximize();
  // A tag such as `und` says nothing of its language.
  const name = tag.startsWith(language) ? LANGUAGES.get(`${language}-${script}`) : undefined;
  if (name === undefined) return undefined;
  if (!files.has(name)) {
    const shown = `${name}/mullion.json`;
    files.set(name, new MessageFile(FOLDER, name, 'mullion', path.join(FOLDER, shown), `mullion/messages/${shown}`));
  }
  return files.get(name);
}
