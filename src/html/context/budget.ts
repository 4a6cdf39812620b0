import { errors } from '../errors.js';

/** Each visit of a node and each mark in its text is kept, and branches multiply both. This many fit in 256 MB. */
const MOST_POINTS = 100_000;

/** Refuses a template whose markup would take too much memory to follow. */
export function checkBudget(points: number, at: number): void {
  if (points <= MOST_POINTS) return;
  const error = errors.MULLION_TEMPLATE_TOO_LARGE('too many points at which its markup is checked', MOST_POINTS);
  throw Object.assign(error, { at });
}
