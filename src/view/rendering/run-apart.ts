import { type Html, PinnedOrigin, promisedHtml } from '../../html/html.js';
import { Ledger } from '../page/ledger.js';
import type { Place } from './place.js';

/** What becomes of a part that may fail. */
export interface Guard {
  /** Called if the part is complete. */
  keep?(holder: Place): void;
  /** Renders at `holder` what stands for a part that has failed. */
  recover(holder: Place, inside: Place, error: unknown): Html;
  locate(error: unknown, place: Place): Error;
}

/** `run` renders at `inside`. What it sets is kept in a ledger of its own, and moves to `holder` only if nothing fails. */
export function runApart(guard: Guard, holder: Place, inside: Place, run: () => Html): Html {
  const { cacheScope, search } = holder.ledger;
  const ledger = (inside.ledger = new Ledger(holder.ledger, cacheScope, search, guard));
  const keep = (markup: Html): Html => {
    guard.keep?.(holder);
    holder.hasWaited ||= ledger.hasWaited;
    ledger.moveTo(holder);
    return markup;
  };
  const recover = (error: unknown): Html => {
    holder.hasWaited ||= ledger.hasWaited;
    return guard.recover(holder, inside, error);
  };
  let markup: Html;
  try {
    markup = run();
  } catch (error) {
    return recover(error);
  }
  if (markup.waiting === null) return keep(markup);
  holder.hasWaited = true;
  const outcome = markup.waiting.then(() => keep(markup), recover);
  return promisedHtml(outcome, new PinnedOrigin(holder, (error) => guard.locate(error, holder)));
}
