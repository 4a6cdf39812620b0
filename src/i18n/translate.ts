import { LRUCache } from 'lru-cache';
import { toText } from '../html/escape-text.js';
import type { Html } from '../html/html.js';
import { builtInMessages } from './built-in-messages.js';
import type { IntlObjects } from './intl-objects.js';
import { withParents } from './language.js';
import type { MessageFile } from './message-files.js';
import type { SourcedMessages } from './message-source.js';
import { compileMessage, type Message, type MessageParams } from './message.js';
import { readRefusal } from './refusals.js';

/** Any value will do. The function is spelt out so that its parameter needs no annotation. */
type Params = Readonly<Record<string, ((content: string | Html) => unknown) | NonNullable<unknown> | null | undefined>>;

type IsMarkup<Value> = 0 extends 1 & Value ? false : Value extends Html | ((content: never) => unknown) ? true : false;

/** `never`, unless one of these values is known to be markup. That keeps every other call typed as a string. */
export type IfMarkup<Values> = true extends IsMarkup<Values> ? unknown : never;

type KnownValues<Given> = { [Name in keyof Given]: 0 extends 1 & Given[Name] ? never : Given[Name] }[keyof Given];
type WithMarkup<Given> = Given & (0 extends 1 & Given ? never : IfMarkup<KnownValues<Given>>);

/**
 * Translates a message and fills in its `{placeholders}`. The result is a string, or `Html` if a parameter or a tag's
 * function brings markup. The message's own words are always text.
 *
 * @example
 * t('Read <a>the terms</a>, {name}', { name, a: (text) => html`<a href="/terms">${text}</a>` });
 */
export interface Translate {
  <Given extends Params>(message: string, params: WithMarkup<Given>, category?: string): string | Html;
  <Given extends Params>(category: string, message: string, params: WithMarkup<Given>): string | Html;
  (message: string, params?: Params, category?: string): string;
  (category: string, message: string, params?: Params): string;
}

type Lookup = (key: string) => Message | undefined;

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
    private readonly sourced?: SourcedMessages,
  ) {}

  translator(language: string, intl: IntlObjects): Translate {
    const chains = new LRUCache<string, Lookup[]>({
      max: MOST_CATEGORIES,
      memoMethod: (category) => {
        const name = String(category).normalize();
        const own = [language, this.sourceOf(category)].flatMap((wanted) => this.lookupsFor(wanted, name));
        // Last, even after the site's English: a site that has reworded a message may have changed what it says.
        const builtIn = name === 'mullion' ? builtInMessages(language) : undefined;
        return builtIn === undefined ? own : [...own, (key) => builtIn.messages().get(key)];
      },
    });

    const translate = (key: string, params?: MessageParams, category = 'app'): string | Html => {
      const chain = chains.get(category) ?? chains.memo(category);
      for (const lookUp of chain) {
        const message = lookUp(key);
        if (message !== undefined) return message(params ?? {}, intl);
      }
      const refusal = params == null && category === 'mullion' && chain.length > 0 && readRefusal(key);
      if (refusal) return translate(refusal.key, refusal.params, category);
      // Without parameters it may be any text, such as an error's message, and a brace in it is only a brace.
      return params == null ? key : this.original(key, this.sourceOf(category))(params, intl);
    };
    const t = (first: string, second?: MessageParams | string, third?: MessageParams | string): string | Html =>
      typeof second === 'string'
        ? translate(second, third as MessageParams | undefined, first)
        : translate(toText(first), second, third as string | undefined);
    return t as Translate;
  }

  /** Mullion's own messages are written in English, whatever the site's are written in. */
  private sourceOf(category: string): string {
    return category === 'mullion' ? 'en' : this.sourceLanguage;
  }

  /** The site's source first, then each file. */
  private lookupsFor(language: string, category: string): Lookup[] {
    const { sourced } = this;
    const inFiles = this.filesFor(language, category).map((file): Lookup => (key) => {
      const messages = file.messages();
      // A template may have "é" as two characters, where the file has one.
      return messages.get(key) ?? (MAY_COMPOSE.test(key) ? messages.get(key.normalize()) : undefined);
    });
    const languages = withParents(language);
    return sourced === undefined ? inFiles : [(key) => sourced.find(category, key, languages), ...inFiles];
  }

  /** Folder by folder, the most specific language first. */
  private filesFor(language: string, category: string): MessageFile[] {
    const languages = withParents(language);
    const files = this.files.filter((file) => file.category === category && languages.includes(file.language));
    const folders = files.map(({ folder }) => folder);
    return files.sort(
      (a, b) =>
        folders.indexOf(a.folder) - folders.indexOf(b.folder) ||
        languages.indexOf(a.language) - languages.indexOf(b.language),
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
