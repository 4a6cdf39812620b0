import { awaitedLater, isThenable } from '../core/maybe-promise.js';
import { encode } from './encode.js';
import { escapeText, toText } from './escape-text.js';
import { FLUSH_AT, Html, type Origin, type Part, PlainText, promisedHtml, withHole } from './html.js';

/** Told when a value is blocked, so that it can be logged once with its template's file and line. */
export type Report = (problem: string) => void;

/** Turns a value into markup for one place. It never sees a promise, or `Html` that is unfinished. */
export type Escaper = (value: unknown, report: Report) => string;

/** Judges the whole of the markup that was written since `openGroup`, and gives what is printed instead. */
export type Judge = (markup: string, report: Report) => string;

/** What an output held at one moment. */
export interface Checkpoint {
  parts: Part[] | null;
  partCount: number;
  tail: string;
  waitCount: number;
  groups: Html[] | null;
}

/**
 * Markup under construction. The `put` methods take the static markup before a value along with it, so that a
 * template makes one call for each output.
 */
export class Output extends Html {
  declare private waits: Promise<unknown>[] | null;
  /** What was written before each open group. */
  declare private groups: Html[] | null;
  declare private contentStart: string | undefined;
  /** Set while the open `<script>` or `<style>` tag has attributes from a value that rule out a nonce. */
  declare withholdsNonce: boolean;

  constructor() {
    super('');
    this.waits = null;
    this.groups = null;
    this.contentStart = undefined;
    this.withholdsNonce = false;
  }

  write(markup: string): void {
    if ((this.tail += markup).length > FLUSH_AT) this.encode();
  }

  /** A value that lands in text. */
  put(before: string, value: unknown, origin?: Origin): void {
    if (typeof value === 'string') this.write(before + escapeText(value));
    else if (typeof value === 'number') this.write(before + value);
    else if (value instanceof Html && value.parts === null) this.append(before, value);
    else this.append(before, toHtml(value, origin));
  }

  /** A value that is trusted as markup. */
  putRaw(before: string, value: unknown, origin?: Origin): void {
    if (typeof value === 'string') this.write(before + value);
    else this.append(before, toHtml(value, origin, toText));
  }

  /** A value that lands anywhere else. */
  putEscaped(before: string, value: unknown, escape: Escaper, report: Report, origin?: Origin): void {
    if (typeof value === 'object' && (value instanceof Html ? value.parts !== null : isThenable(value))) {
      this.append(
        before,
        escapeWhenKnown(value, (known) => escape(known, report), origin),
      );
    } else this.write(before + escape(value, report));
  }

  /** Notes that a `<textarea>` or `<pre>` tag ends here. */
  startContent(before: string): void {
    this.write(before);
    this.contentStart = this.position;
  }

  /** A browser drops a line break right after such a tag, so text that would start with one there gets another. */
  keepLineBreak(value: unknown): unknown {
    return this.position === this.contentStart ? withSpareLineBreak(value) : value;
  }

  protected get position(): string {
    return `${this.parts?.length ?? 0} ${this.tail.length}`;
  }

  /** Starts a stretch, such as a URL, that is judged as a whole by `closeGroup`. */
  openGroup(before: string): void {
    this.tail += before;
    (this.groups ??= []).push(this.take());
  }

  closeGroup(before: string, judge: Judge, report: Report, origin?: Origin): void {
    this.tail += before;
    const group = this.take();
    const outer = this.groups?.pop();
    this.parts = outer?.parts ?? null;
    this.tail = outer?.tail ?? '';
    if (group.parts === null) return this.write(judge(group.tail, report));
    const waits = group.parts.flatMap((part) => (part instanceof Html && part.waiting !== null ? [part.waiting] : []));
    const whole = waits.length === 0 ? group : Promise.all(waits).then(() => group);
    this.append(
      '',
      escapeWhenKnown(whole, (known) => judge(String(known), report), origin),
    );
  }

  append(before: string, markup: Html): void {
    if (markup.parts === null && markup.waiting === null) return this.write(before + markup.tail);
    const text = this.tail + before;
    const parts = (this.parts ??= []);
    if (text !== '') parts.push(text);
    parts.push(markup);
    this.tail = '';
    if (markup.waiting !== null) this.waitFor(markup.waiting);
  }

  /** Keeps this markup from being complete until some other work is, and lets that work fail it. */
  waitFor(work: Promise<unknown>): void {
    (this.waits ??= []).push(awaitedLater(work));
  }

  /** Ends the writing. */
  close(): Html {
    if (this.waits !== null) {
      const waiting = Promise.all(this.waits).then(() => void (this.waiting = null));
      this.waiting = awaitedLater(waiting);
    }
    return this;
  }

  checkpoint(): Checkpoint {
    const { parts, tail, waits, groups } = this;
    return { parts, partCount: parts?.length ?? 0, tail, waitCount: waits?.length ?? 0, groups: groups && [...groups] };
  }

  /** Forgets what was written since the checkpoint. */
  rollBack({ parts, partCount, tail, waitCount, groups }: Checkpoint): void {
    if (parts !== null) parts.length = partCount;
    if (this.waits !== null) this.waits.length = waitCount;
    this.parts = parts;
    this.tail = tail;
    this.groups = groups;
  }

  private take(): Html {
    const taken = new Html(this.tail);
    taken.parts = this.parts;
    this.parts = null;
    this.tail = '';
    return taken;
  }

  // Encoding early keeps the rope short-lived, so the collector never copies it.
  private encode(): void {
    (this.parts ??= []).push(encode(this.tail));
    this.tail = '';
  }
}

const EMPTY = new Html('');

function withSpareLineBreak(value: unknown): unknown {
  if (isThenable(value)) return Promise.resolve(value).then(withSpareLineBreak);
  return typeof value === 'string' && /^[\n\r]/.test(value) ? `\n${value}` : value;
}

function asEscapedText(value: unknown): string {
  return escapeText(toText(value));
}

/** Any value as markup for text. A list that holds markup or promises prints its items with nothing between them. */
export function toHtml(value: unknown, origin?: Origin, convert: (value: unknown) => string = asEscapedText): Html {
  if (value instanceof Html) return value instanceof PlainText ? escapeWhenKnown(value, convert, origin) : value;
  if (value == null) return EMPTY;
  if (isThenable(value)) return later(value, (known, origin) => toHtml(known, origin, convert), origin, true);
  if (!Array.isArray(value) || !holdsMarkup(value)) return new Html(convert(value));
  const list = new Output();
  for (const item of value) list.append('', toHtml(item, origin, convert));
  return list.close();
}

function holdsMarkup(list: unknown[]): boolean {
  return list.some((item) => item instanceof Html || isThenable(item) || (Array.isArray(item) && holdsMarkup(item)));
}

function escapeWhenKnown(value: unknown, escape: (value: unknown) => string, origin?: Origin): Html {
  const retry = (known: unknown, origin?: Origin): Html => escapeWhenKnown(known, escape, origin);
  if (isThenable(value)) return later(value, retry, origin);
  if (value instanceof Html) {
    if (value.waiting !== null) return later(value.waiting, (_, origin) => retry(value, origin), origin);
    const known = (): unknown => (value instanceof PlainText ? value.toString() : value);
    return value.hasHoles() ? withHole({ fill: () => escape(known()) }) : new Html(escape(known()));
  }
  return new Html(escape(value));
}

function later(
  promise: PromiseLike<unknown>,
  next: (value: unknown, origin?: Origin) => Html,
  origin?: Origin,
  inText = false,
): Html {
  const fail = origin?.blame();
  const pinned = fail && { blame: () => fail, owner: origin?.owner };
  const markup = Promise.resolve(promise).then((value) => next(value, pinned));
  return promisedHtml(fail ? markup.catch(fail) : markup, pinned, inText);
}
