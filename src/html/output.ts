import type { MullionError } from '../core/errors.js';
import { awaitedLater, isThenable } from '../core/maybe-promise.js';
import { endsMidLine, firstCharacter } from './edges.js';
import { encode } from './encode.js';
import { errors } from './errors.js';
import { escapeText, toText } from './escape-text.js';
import { FLUSH_AT, type Hole, Html, type Origin, PlainText, promisedHtml, withHole } from './html.js';
import { hasUrlHoles, isSiteUrl, siteUrl, type UrlForm, urlHole, withUrls } from './site-urls.js';

/** Told when a value is blocked, so that it can be logged once with its template's file and line. */
export type Report = (problem: string) => void;

/** Logs a mistake that only the value shows. */
export function warn(report: Report, { code, message }: MullionError): void {
  report(`${code}: ${message}`);
}

/** Turns a value into markup for one place. It never sees a promise, or `Html` that is unfinished. */
export interface Escaper {
  (value: unknown, report: Report): string;
  /** The strings that it does no more to than escape them as text, which an output can do as it encodes them. */
  treatsAsText?: 'every string' | 'a path from the root';
  /** Set if it wants a `BuiltString` in place of a string that the template's own literals are part of. */
  readsPieces?: boolean;
  /** Set if its value starts a URL, and so may be a route or `@web/…`. */
  startsUrl?: UrlForm;
}

/** Judges the whole of the markup that was written since `openGroup`, and gives what is printed instead. */
export type Judge = (markup: string, report: Report) => string;

/** What is left of an object in a place that does not print it as JSON. */
const OBJECT_AS_TEXT = /^[^"{]{0,100}?object(?: |%20)Object/;

/** Markup under construction. This class turns values into markup, and its subclasses decide how markup is kept. */
export abstract class Output extends Html {
  declare protected waits: Promise<unknown>[] | null;
  /** Where a `<textarea>` or `<pre>` may still be empty, and the first character of what is pending in it. */
  declare private contentStart: { position: string; first: string | Promise<string> } | undefined;

  constructor() {
    super('');
    this.waits = null;
    this.contentStart = undefined;
  }

  abstract write(markup: string): void;

  /** Starts a stretch, such as a URL, that is judged as a whole by `closeGroup`. */
  abstract openGroup(): void;

  /** Removes and returns what was written since `openGroup`. */
  protected abstract takeGroup(): Html;

  /** Adds a copy of markup that is complete and has no parts. */
  protected abstract copy(markup: Html): void;

  /** Moves what was written last into `parts`, so that another part can follow it. */
  protected abstract seal(): void;

  /** How much has been written since the last part. */
  protected abstract get unsealed(): number;

  /** A value that lands in text. */
  put(value: unknown, origin?: Origin): void {
    if (typeof value === 'string') this.write(escapeText(value));
    else if (typeof value === 'number') this.write(String(value));
    else this.append(value instanceof Html && value.parts === null ? value : toHtml(value, origin));
  }

  /** A value that is trusted as markup. */
  putRaw(value: unknown, origin?: Origin): void {
    if (typeof value === 'string') this.write(value);
    else this.append(toHtml(value instanceof Html ? value.asRaw() : value, origin, toText));
  }

  /** A value that lands anywhere else. */
  putEscaped(value: unknown, escape: Escaper, report: Report, origin?: Origin): void {
    const mayWait = typeof value === 'object' && (value instanceof Html ? value.parts !== null : isThenable(value));
    if (mayWait || (escape.startsUrl !== undefined && isSiteUrl(value, escape.startsUrl)))
      return this.append(escapeWhenKnown(value, escape, report, origin));
    const markup = escape(value, report);
    if (typeof value === 'object' && OBJECT_AS_TEXT.test(markup)) origin?.checkPrinted?.(value);
    this.write(markup);
  }

  /** The `@web/` that starts a URL in static text. */
  putWebRoot(origin: Origin | undefined, report: Report = ignore): void {
    this.putEscaped('@web/', escapeWebRoot, report, origin);
  }

  /** A copy with the URLs that only a page can make. */
  withUrls(origin: Origin): Html {
    return withUrls(this, origin);
  }

  append(markup: Html): void {
    if (markup.parts === null && markup.waiting === null) this.copy(markup);
    else this.link(markup);
  }

  appendHole(hole: Hole): void {
    this.seal();
    (this.parts ??= []).push(hole);
  }

  closeGroup(judge: Judge, report: Report, origin?: Origin): void {
    const group = this.takeGroup();
    if (group.parts === null) return this.write(judge(group.toString(), report));
    const waits = group.parts.flatMap((part) => (part instanceof Html && part.waiting !== null ? [part.waiting] : []));
    const whole = waits.length === 0 ? group : Promise.all(waits).then(() => group);
    this.append(escapeWhenKnown(whole, (known) => judge(String(known), report), report, origin));
  }

  /** Notes that a `<textarea>` or `<pre>` tag ends here. */
  startContent(): void {
    this.contentStart = { position: this.position, first: '' };
  }

  /** A browser drops a line break right after such a tag, so text that would start with one there gets another. */
  keepLineBreak(value: unknown, origin?: Origin): unknown {
    const start = this.contentStart;
    if (value == null || start?.position !== this.position) return value;
    if (start.first === '' && typeof value !== 'object')
      return typeof value === 'string' && isLineBreak(value.charAt(0)) ? `\n${value}` : value;

    const markup = toHtml(value, origin);
    const [earlier, own] = [start.first, firstCharacter(markup)];
    const spared = new StringOutput();
    if (earlier === '' && typeof own === 'string') {
      if (own === '' && markup.waiting === null) return '';
      if (!isLineBreak(own)) return markup;
      spared.write('\n');
    } else {
      const both = Promise.all([earlier, own]);
      spared.append(
        toHtml(
          both.then(([before, first]) => (before === '' && isLineBreak(first) ? '\n' : '')),
          origin,
        ),
      );
      // What is pending becomes one more part, after which the element may still be empty.
      const position = `${(this.parts?.length ?? 0) + (this.unsealed > 0 ? 2 : 1)} 0`;
      this.contentStart = { position, first: awaitedLater(both.then(([before, first]) => before || first)) };
    }
    spared.append(markup);
    return spared.close();
  }

  /** Writes a line break, unless the present line is blank. */
  endLine(origin: Origin): void {
    const isNeeded = endsMidLine(this);
    if (isNeeded === true) this.write('\n');
    else if (isNeeded !== false)
      this.put(
        isNeeded.then((needed) => (needed ? '\n' : '')),
        origin,
      );
  }

  /** Keeps this markup from being complete until other markup's `waiting` is, and lets that fail it. */
  waitFor(waiting: Promise<unknown>): void {
    (this.waits ??= []).push(waiting);
  }

  /** Ends the writing. With `failsInOrder`, the first part that fails is the failure, and not the quickest. */
  close(failsInOrder = false): Html {
    if (this.waits?.length) this.wait(this.waits, failsInOrder);
    return this;
  }

  protected link(markup: Html): void {
    this.seal();
    (this.parts ??= []).push(markup);
    if (markup.needsPage) this.needsPage = true;
    if (markup.waiting !== null) this.waitFor(markup.waiting);
  }

  private wait(waits: Promise<unknown>[], failsInOrder: boolean): void {
    // A directive has its caller wait for a result, and the caller then prints that same result.
    const distinct = waits.filter((each, index) => index === 0 || each !== waits[index - 1]);
    const all = failsInOrder ? distinct.reduce((earlier, next) => earlier.then(() => next)) : Promise.all(distinct);
    this.waiting = awaitedLater(all.then(() => void (this.waiting = null)));
  }

  private get position(): string {
    return `${this.parts?.length ?? 0} ${this.unsealed}`;
  }
}

/** For the short markup that code builds, which is often read as a string again or kept for long. */
export class StringOutput extends Output {
  /** What was written before each open group. */
  declare private groups: Html[] | null;

  constructor() {
    super();
    this.groups = null;
  }

  write(markup: string): void {
    // Encoding early keeps the string short-lived, so the garbage collector never copies it.
    if ((this.tail += markup).length <= FLUSH_AT) return;
    (this.parts ??= []).push(encode(this.tail));
    this.tail = '';
  }

  openGroup(): void {
    (this.groups ??= []).push(this.take());
  }

  protected takeGroup(): Html {
    const group = this.take();
    ({ parts: this.parts, tail: this.tail } = this.groups?.pop() ?? EMPTY);
    return group;
  }

  protected copy(markup: Html): void {
    this.write(markup.toString());
  }

  protected seal(): void {
    if (this.tail !== '') (this.parts ??= []).push(this.tail);
    this.tail = '';
  }

  protected get unsealed(): number {
    return this.tail.length;
  }

  private take(): Html {
    const taken = new Html(this.tail);
    taken.parts = this.parts;
    this.parts = null;
    this.tail = '';
    return taken;
  }
}

export const EMPTY = new Html('');

function isLineBreak(character: string): boolean {
  return character === '\n' || character === '\r';
}

function ignore(): void {}

const escapeWebRoot: Escaper = Object.assign((root: unknown) => asEscapedText(root), { startsUrl: 'url' as const });

function asEscapedText(value: unknown): string {
  return escapeText(toText(value));
}

/** Any value as markup for text. A list that holds markup or promises prints its items with nothing between them. */
export function toHtml(value: unknown, origin?: Origin, convert: (value: unknown) => string = asEscapedText): Html {
  if (value instanceof PlainText) return escapeWhenKnown(value, convert, ignore, origin);
  if (value instanceof Html) return value.needsPage && origin !== undefined ? withUrls(value, origin) : value;
  if (value == null) return EMPTY;
  if (isThenable(value)) return later(value, (known, origin) => toHtml(known, origin, convert), origin, true);
  if (!Array.isArray(value) || !holdsMarkup(value)) {
    if (typeof value === 'object' || typeof value === 'function') origin?.checkPrinted?.(value);
    return new Html(convert(value));
  }
  const list = new StringOutput();
  for (const item of value) list.append(toHtml(item, origin, convert));
  return list.close();
}

/** One piece of markup after another. */
export function joinAll(list: Html[]): Html {
  return list.length === 1 ? list[0]! : toHtml(list);
}

function holdsMarkup(list: unknown[]): boolean {
  return list.some((item) => item instanceof Html || isThenable(item) || (Array.isArray(item) && holdsMarkup(item)));
}

function escapeWhenKnown(value: unknown, escape: Escaper, report: Report, origin?: Origin): Html {
  const retry = (known: unknown, origin?: Origin): Html => escapeWhenKnown(known, escape, report, origin);
  if (isThenable(value)) return later(value, retry, origin);
  if (value instanceof Html) {
    if (value.waiting !== null) return later(value.waiting, (_, origin) => retry(value, origin), origin);
    const fill = (): string => escape(value instanceof PlainText ? value.toString() : value, report);
    if (!value.hasHoles()) return new Html(fill());
    if (!hasUrlHoles(value)) return withHole({ fill });
    if (origin === undefined) return urlHole(fill, (origin) => retry(value, origin));
    return retry(value instanceof Output ? value.withUrls(origin) : withUrls(value, origin), origin);
  }
  const form = escape.startsUrl;
  if (form === undefined || !isSiteUrl(value, form)) return new Html(escape(value, report));
  if (origin !== undefined) return new Html(escape(siteUrl(value, form, origin), report));
  const withoutPage = (): string => {
    if (typeof value !== 'string') throw errors.MULLION_URL_NEEDS_PAGE('A route');
    // Text may be a visitor's, which must not be able to fail a page.
    report(errors.MULLION_URL_NEEDS_PAGE('"@web"').message);
    return escape(value, report);
  };
  return urlHole(withoutPage, (origin) => retry(value, origin));
}

function later(
  promise: PromiseLike<unknown>,
  next: (value: unknown, origin?: Origin) => Html,
  origin?: Origin,
  inText = false,
): Html {
  const pinned = origin?.pin();
  const fail = (error: unknown): never => {
    throw pinned === undefined ? error : pinned.locate(error);
  };
  const finish = (value: unknown): Html => {
    try {
      return next(value, pinned);
    } catch (error) {
      return fail(error);
    }
  };
  const markup = promisedHtml(Promise.resolve(promise).then(finish, fail), pinned, inText);
  if (origin === undefined) markup.needsPage = true;
  return markup;
}
