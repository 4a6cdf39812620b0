import { LRUCache } from 'lru-cache';
import { toText } from '../html/escape-text.js';
import type { IntlObjects } from './intl-objects.js';
import { withParents } from './language.js';
import type { MessageFile } from './message-files.js';
import { compileMessage, type Message, type MessageParams } from './message.js';

/** Translates a message and fills in its `{placeholders}`. The result is text, whatever the parameters hold. */
export interface Translate {
  (message: string, params?: MessageParams, category?: string): string;
  (category: string, message: string, params?: MessageParams): string;
}

const MOST_CATEGORIES = 200;
const MOST_UNTRANSLATED = 5_000;
const LONGEST_KEPT = 2_000;
/** Text without any such character is in its composed form already. */
const MAY_COMPOSE = /[\u0300-\uffff]/;

/** A site's messages in every language, as of one moment. */
export class Translations {
  private readonly untranslated = new Map<string, LRUCache<string, Message>>();

  /** `files` are in the order of their folders. */
  constructor(
    private readonly files: MessageFile[],
    private readonly sourceLanguage: string,
  ) {}

  translator(language: string, intl: IntlObjects): Translate {
    const chains = new LRUCache<string, MessageFile[]>({
      max: MOST_CATEGORIES,
      memoMethod: (category) =>
        [language, this.sourceOf(category)].flatMap((wanted) => this.filesFor(wanted, String(category).normalize())),
    });

    const translate = (key: string, params?: MessageParams, category = 'app'): string => {
      for (const file of chains.get(category) ?? chains.memo(category)) {
        const messages = file.messages();
        // A template may have "é" as two characters, where the file has one.
        const message = messages.get(key) ?? (MAY_COMPOSE.test(key) ? messages.get(key.normalize()) : undefined);
        if (message !== undefined) return message(params ?? {}, intl);
      }
      // Without parameters it may be any text, such as an error's message, and a brace in it is only a brace.
      return params == null ? key : this.original(key, this.sourceOf(category))(params, intl);
    };
    return (first: string, second?: MessageParams | string, third?: MessageParams | string) =>
      typeof second === 'string'
        ? translate(second, third as MessageParams | undefined, first)
        : translate(toText(first), second, third as string | undefined);
  }

  /** Mullion's own messages are written in English, whatever the site's are written in. */
  private sourceOf(category: string): string {
    return category === 'mullion' ? 'en' : this.sourceLanguage;
  }

  /** Folder by folder, the most specific language first. */
  private filesFor(language: string, category: string): MessageFile[] {
    const languages = withParents(language);
    const files = this.files.filter((file) => file.category === category && languages.includes(file.language));
    const folders = files.map(({ folder }) => folder);
    return files.sort(
      (a, b) => folders.indexOf(a.folder) - folders.indexOf(b.folder) || b.language.length - a.language.length,
    );
  }

  private original(text: string, language: string): Message {
    const compile = (source: string): Message =>
      compileMessage(source, language, `The message ${JSON.stringify(source)}`);
    if (text.length > LONGEST_KEPT) return compile(text);
    let compiled = this.untranslated.get(language);
    if (compiled === undefined) {
      compiled = new LRUCache({ max: MOST_UNTRANSLATED, memoMethod: compile });
      this.untranslated.set(language, compiled);
    }
    return compiled.memo(text);
  }
}
