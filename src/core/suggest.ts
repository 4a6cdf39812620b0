import type * as Levenshtein from 'fastest-levenshtein';
import { onFirstUse } from './on-first-use.js';

const levenshtein = onFirstUse<typeof Levenshtein>('fastest-levenshtein');

const LONGEST_NAME = 200;

/** The candidate that `name` is most likely a slip for, if any is close. Letter case counts for nothing. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  if (typeof name !== 'string' || name.length > LONGEST_NAME) return undefined;
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let limit = wanted.length < 4 ? 1 : Math.max(2, Math.min(4, Math.floor(wanted.length / 4)));
  for (const candidate of candidates) {
    const cost = levenshtein().distance(wanted, candidate.toLowerCase());
    if (candidate !== name && cost <= limit) {
      best = candidate;
      limit = cost - 1;
    }
  }
  return best;
}

/** A sentence to append to an error: the nearest candidate, else the choices if they are few, else nothing. */
export function suggest(name: string, candidates: Iterable<string>): string {
  const choices = [...new Set(candidates)];
  const best = nearest(name, choices);
  if (best !== undefined) {
    const caseOnly = best.toLowerCase() === name.toLowerCase();
    return ` Did you mean "${best}"?${caseOnly ? ' Letter case matters.' : ''}`;
  }
  return choices.length > 0 && choices.length <= 12 ? ` Choose from: ${choices.join(', ')}.` : '';
}
