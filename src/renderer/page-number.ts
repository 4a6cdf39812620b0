import { isThenable } from '../core/maybe-promise.js';
import { isPlainObject } from '../core/plain-data.js';
import { Html } from '../html/html.js';
import { Blocks } from '../layouts/blocks/block.js';
import { PageValues } from '../view/page/page-values.js';
import { knownText } from '../view/page/placeholder.js';
import type { Place } from '../view/rendering/place.js';

const FIRST_ID = 'w0';
const MOST_VALUES = 50_000;

/**
 * Each render of one action has a number, which its ids start with. A page, or a fragment of one, must have the same ids
 * whatever the action rendered before it, such as a mail. So it takes the first number again, unless it may show the
 * markup that has those ids already.
 */
export function numberPage(place: Place, data: unknown, self: object | undefined): void {
  if (place.index === 0 || place.ledger.peek(Blocks)?.holdsAny((markup) => mayHoldIds([markup]))) return;
  const params = Array.from(place.ledger.peek(PageValues)?.byName.values() ?? [], ({ last }) => last?.value);
  if (!mayHoldIds([{ ...(data as object) }, { ...self }, params])) place.explicitId = FIRST_ID;
}

function mayHoldIds(values: unknown[]): boolean {
  const all = new Set(values);
  for (const value of all) {
    if (isThenable(value) || (value instanceof Html && value.waiting !== null) || all.size > MOST_VALUES) return true;
    const text = value instanceof Html ? knownText(value) : value;
    if (typeof text === 'string' && text.includes(`${FIRST_ID}-`)) return true;
    const isData = Array.isArray(value) || isPlainObject(value);
    for (const item of value instanceof Map ? value.values() : isData ? Object.values(value) : []) all.add(item);
  }
  return false;
}
