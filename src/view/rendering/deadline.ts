import { awaitedLater } from '../../core/maybe-promise.js';
import { type Html, Pending } from '../../html/html.js';
import { errors } from '../errors.js';

/** The time that a page has to finish in. */
export class Deadline {
  private readonly passed: Promise<never>;
  private timer: NodeJS.Timeout | undefined;

  constructor(milliseconds: number, onPassed: (error: Error) => void) {
    const passed = new Promise<never>((_, reject) => {
      this.timer = setTimeout(() => {
        const error = errors.MULLION_RENDER_TIMEOUT(milliseconds);
        reject(error);
        onPassed(error);
      }, milliseconds);
    });
    this.passed = awaitedLater(passed);
  }

  /** Waits for some work. If the time runs out first, the error points at the part that `culprit` gives. */
  race<T>(work: Promise<T>, culprit: () => Pending | undefined): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      work.then(resolve, reject);
      this.passed.catch((error: Error) => {
        const located = culprit()?.origin?.locate(error);
        reject(located instanceof Error ? located : error);
      });
    });
  }

  cancel(): void {
    clearTimeout(this.timer);
  }
}

export function firstPending(markup: Html): Pending | undefined {
  for (const piece of markup.pieces()) if (piece instanceof Pending) return piece;
  return undefined;
}
