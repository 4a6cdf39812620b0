import { LRUCache } from 'lru-cache';
import { awaitedLater, isThenable } from '../core/maybe-promise.js';
import { errors } from './errors.js';
import { compileMessage, type Message } from './message.js';

/** Returns a message's translation into exactly this language, in the syntax of a message file, or nothing if it has none. */
export type MessageSource = (category: string, message: string, language: string) => string | null | undefined;

const MOST_TRANSLATIONS = 10_000;

/** Asks a site's source each time, since its texts may change, and compiles each text once. */
export class SourcedMessages {
  private readonly compiled = new LRUCache<string, Message>({ max: MOST_TRANSLATIONS });

  constructor(private readonly source: MessageSource) {}

  /** `languages` are best first. */
  find(category: string, key: string, languages: readonly string[]): Message | undefined {
    for (const language of languages) {
      const text: unknown = this.source(category, key, language);
      if (text == null || text === '') continue;
      const origin = (): string => `The message ${JSON.stringify(key)} from "messageSource", in ${language}`;
      if (typeof text !== 'string') throw errors.MULLION_BAD_MESSAGE(origin(), problemWith(text));
      const id = `${language}\n${key}\n${text}`;
      let message = this.compiled.get(id);
      if (message === undefined) this.compiled.set(id, (message = compileMessage(text, language, origin())));
      return message;
    }
    return undefined;
  }
}

function problemWith(answer: unknown): string {
  if (!isThenable(answer)) return 'it must be text';
  void awaitedLater(Promise.resolve(answer));
  return 'it is a promise, and a view cannot wait for a message. Load the texts in "bootstrap", and look them up here';
}
