import { awaitedLater, isThenable } from '../../core/maybe-promise.js';
import type { Hole, Html, Origin } from '../../html/html.js';
import { toHtml } from '../../html/output.js';
import { errors } from '../errors.js';

/** Markup that a widget decides after it was printed. */
export class Placeholder implements Hole {
  constructor(
    private readonly content: () => unknown,
    private readonly origin: Origin,
  ) {}

  fill(): Html {
    const { content } = this;
    const value = content();
    if (!isThenable(value)) return toHtml(value, this.origin);
    void awaitedLater(Promise.resolve(value));
    throw errors.MULLION_BAD_ARGUMENT("The result of a placeholder's function", 'text or Html', 'a promise');
  }
}

/** The pieces of some markup in document order, with what each placeholder now holds in its place. */
export function* throughPlaceholders(markup: Html): Generator<string | Buffer | Hole> {
  for (const piece of markup.pieces()) {
    if (piece instanceof Placeholder) yield* throughPlaceholders(piece.fill());
    else yield piece;
  }
}

export function knownText(markup: Html): string {
  let text = '';
  for (const piece of throughPlaceholders(markup)) {
    if (typeof piece === 'string' || Buffer.isBuffer(piece)) text += piece.toString();
  }
  return text;
}
