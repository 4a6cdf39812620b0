import { awaitedLater } from '../core/maybe-promise.js';
import type { RouteValue } from '../core/url-values.js';
import { encode } from './encode.js';
import { errors } from './errors.js';

/** A place whose markup is known only when the page is complete. It is an object, so no text can forge one. */
export interface Hole {
  fill(): Html | string;
  /** Whether it counts as content without being filled. */
  readonly solid?: boolean;
  /** Whether it is left out when the markup round it becomes a value, such as a string or an attribute's text. */
  readonly onlyInPage?: boolean;
}

/** A string here is markup, and a Buffer is markup already encoded. */
export type Part = string | Buffer | Html | Hole;

/** Markup: trusted, and never escaped as text. Make it with `html`, `raw` or a view. */
export class Html {
  // Declared, not initialised, because class fields cost a call for each of the many instances on a page.
  /** @internal What comes before `tail`. */
  declare parts: Part[] | null;
  /** @internal */
  declare tail: string;
  /** @internal Settles when nothing in this markup is still at work; null once that is so. */
  declare waiting: Promise<void> | null;
  /** @internal Set if it may hold a URL that only a page can make; see site-urls.ts. */
  declare needsPage?: true;
  /** Keeps other objects from passing for `Html` in the type system. */
  declare private readonly brand: never;

  /** @internal */
  constructor(markup: string) {
    this.parts = null;
    this.tail = markup;
    this.waiting = null;
  }

  /** @internal What follows the parts. */
  get last(): string | Buffer {
    return this.tail;
  }

  /** Whether there is nothing here but white space. Markup that is not complete yet is not empty. */
  get isEmpty(): boolean {
    for (const piece of this.pieces()) {
      const isText = typeof piece === 'string' || Buffer.isBuffer(piece);
      if ((!isText && piece.solid) || /\S/.test((isText ? piece : piece.fill()).toString())) return false;
    }
    return true;
  }

  toString(): string {
    if (this.parts === null) return this.tail;
    let text = '';
    const walk = new Walk(this);
    const isPage = this instanceof WholePage;
    for (let piece = walk.filled(isPage); piece !== undefined; piece = walk.filled(isPage)) text += piece.toString();
    return text;
  }

  /** The markup as UTF-8. */
  toBuffer(): Buffer {
    if (this.parts === null && this.tail !== '') return encode(this.tail);
    const chunks: Buffer[] = [];
    const walk = new Walk(this);
    let text = '';
    let size = 0;
    for (let piece = walk.filled(true); ; piece = walk.filled(true)) {
      if (typeof piece === 'string' && (text += piece).length <= FLUSH_AT) continue;
      if (text !== '') size += chunks[chunks.push(encode(text)) - 1]!.length;
      text = '';
      if (piece === undefined) return Buffer.concat(chunks, size);
      if (typeof piece !== 'string') size += chunks[chunks.push(piece) - 1]!.length;
    }
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal What `<%~ %>`, `output` and `raw` make of it. */
  asRaw(): Html {
    return this;
  }

  /** @internal The pieces in document order, with the holes as they are. */
  *pieces(): Generator<string | Buffer | Hole> {
    const walk = new Walk(this);
    for (let piece = walk.next(); piece !== undefined; piece = walk.next()) yield piece;
  }

  /** @internal Whether any part, at any depth, is a hole. */
  hasHoles(): boolean {
    if (this.parts === null) return false;
    for (const piece of this.pieces()) if (isHole(piece)) return true;
    return false;
  }
}

function isHole(piece: string | Buffer | Hole): piece is Hole {
  return typeof piece !== 'string' && !ArrayBuffer.isView(piece);
}

function endsInHalf(text: string): boolean {
  return (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
}

/** Goes through markup in document order. It does not recurse, since markup that is built up row by row nests deeply. */
class Walk {
  /** What is still to come, the next last. */
  private readonly ahead: Part[];

  constructor(markup: Html) {
    this.ahead = [markup];
  }

  /** As `next`, but it fills the holes. */
  filled(isPage: boolean): string | Buffer | undefined {
    for (let piece = this.next(); ; piece = this.next()) {
      if (piece === undefined || !isHole(piece)) return piece;
      const markup = isPage || !piece.onlyInPage ? piece.fill() : '';
      if (markup !== '') this.ahead.push(markup);
    }
  }

  next(): string | Buffer | Hole | undefined {
    const { ahead } = this;
    for (let part = ahead.pop(); ; part = ahead.pop()) {
      if (typeof part === 'string') return this.wholeCharacters(part);
      if (ArrayBuffer.isView(part) || !(part instanceof Html)) return part;
      const { parts, last } = part;
      if (last !== '') ahead.push(last);
      for (let index = (parts?.length ?? 0) - 1; index >= 0; index--) ahead.push(parts![index]!);
    }
  }

  /** The halves of one character may have been printed by two outputs, and neither can be encoded alone. */
  private wholeCharacters(first: string): string {
    let text = first;
    for (let piece = first; endsInHalf(piece) && typeof this.ahead.at(-1) === 'string'; text += piece)
      piece = this.ahead.pop() as string;
    return text;
  }
}

/** A finished page. Even as a string, it has the holes that are only for a page. */
export class WholePage extends Html {
  constructor(content: Html) {
    super('');
    this.parts = [content];
  }
}

/** What a `.txt.eta` view gives. Nothing in it was escaped, so in a page it is escaped like any other text. */
export class PlainText extends Html {
  constructor(readonly text: Html) {
    super('');
    this.parts = [text];
    if (text.waiting !== null) this.waiting = awaitedLater(text.waiting.then(() => void (this.waiting = null)));
  }
}

/** Characters that a string may grow to before it is encoded. */
export const FLUSH_AT = 16_384;

/** Whoever is writing. */
export interface Origin {
  /** Notes the present position, for a failure that comes later. */
  pin(): PinnedOrigin;
  /** The URL of a route or of `@web/…`, or the value itself if it is not to be taken for one. */
  urlOf(value: RouteValue | string): unknown;
  /** Told of an object or a function that is printed in text, which may have no text of its own. */
  checkPrinted?(value: unknown): void;
}

/** An origin that no longer moves. */
export class PinnedOrigin implements Origin {
  constructor(
    /** The place of the view or widget, if what is promised is the whole of one. */
    readonly owner: object | undefined,
    /** Turns a failure into an error at this position. */
    readonly locate: (error: unknown) => unknown,
    private readonly urls: Partial<Pick<Origin, 'urlOf'>> | undefined = owner,
  ) {}

  urlOf(value: RouteValue | string): unknown {
    return this.urls?.urlOf?.(value) ?? value;
  }

  pin(): this {
    return this;
  }
}

/** The place of markup that a promise has yet to give. */
export class Pending implements Hole {
  readonly solid = true;

  constructor(
    readonly promise: Promise<Html>,
    readonly origin: PinnedOrigin | undefined,
    /** Whether markup can stand there. */
    readonly inText: boolean,
  ) {}

  fill(): never {
    throw errors.MULLION_UNFINISHED_MARKUP();
  }
}

/** Markup that stands in for a promise's. It is complete only when the promised markup is. */
export function promisedHtml(promise: Promise<Html>, origin?: PinnedOrigin, inText = true): Html {
  const placeholder = withHole(new Pending(promise, origin, inText));
  const waiting = promise.then((markup) => {
    placeholder.parts = [markup];
    if (markup.waiting !== null) return markup.waiting.then(() => void (placeholder.waiting = null));
    placeholder.waiting = null;
    return undefined;
  });
  placeholder.waiting = awaitedLater(waiting);
  return placeholder;
}

/** Markup that is already encoded. Nobody may change the bytes afterwards. */
export function fromBytes(bytes: Buffer): Html {
  const markup = new Html('');
  markup.parts = [bytes];
  return markup;
}

export function withHole(hole: Hole): Html {
  const markup = new Html('');
  markup.parts = [hole];
  return markup;
}

/** The markup itself if it is complete, else a promise of it. */
export function whenComplete(markup: Html): Html | Promise<Html> {
  return markup.waiting === null ? markup : markup.waiting.then(() => markup);
}

/** What an author vouches for word by word. Rendered markup holds values that were escaped as text, and not as code. */
export class Raw extends Html {}

/** Trusts a string as markup. Never give it text that came from a visitor. */
export function raw(markup: string | Html | null | undefined): Html {
  return markup instanceof Html ? markup.asRaw() : new Raw(String(markup ?? ''));
}
