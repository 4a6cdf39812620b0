import { LRUCache } from 'lru-cache';
import { causedBy } from '../core/errors.js';
import { suggest } from '../core/suggest.js';
import { errors } from './errors.js';
import { isCalendarDay, toDate } from './values.js';

export const DATE_AND_TIME: Intl.DateTimeFormatOptions = { dateStyle: 'medium', timeStyle: 'short' };

const MOST_OF_A_KIND = 100;

type Maker<Options, Made> = new (languages: string[], options?: Options) => Made;

/** The `Intl` objects of one language and time zone. Making one costs far more than using it. */
export class IntlObjects {
  readonly number: (options?: Intl.NumberFormatOptions) => Intl.NumberFormat;
  private readonly dateTime: (options?: Intl.DateTimeFormatOptions) => Intl.DateTimeFormat;
  readonly relativeTime: (options?: Intl.RelativeTimeFormatOptions) => Intl.RelativeTimeFormat;
  readonly list: (options?: Intl.ListFormatOptions) => Intl.ListFormat;

  /** `languages` ends with one that `Intl` knows, or it would fall back to the machine's. */
  constructor(languages: string[], timeZone: string) {
    if (timeZone !== 'UTC') checkTimeZone(timeZone);
    this.number = reuse(Intl.NumberFormat, languages);
    this.dateTime = reuse(Intl.DateTimeFormat, languages, { timeZone });
    this.relativeTime = reuse(Intl.RelativeTimeFormat, languages, { numeric: 'auto' });
    this.list = reuse(Intl.ListFormat, languages);
  }

  formatDate(value: unknown, options?: Intl.DateTimeFormatOptions): string {
    return this.dateTime(isCalendarDay(value) ? { ...options, timeZone: 'UTC' } : options).format(toDate(value));
  }
}

export function reuse<Options extends object, Made extends object>(
  Kind: Maker<Options, Made>,
  languages: string[],
  defaults?: NoInfer<Options>,
): (options?: Options) => Made {
  const made = new LRUCache<string, Made>({ max: MOST_OF_A_KIND });
  return (options) => {
    const key = options === undefined ? '' : JSON.stringify(options);
    let object = made.get(key);
    try {
      if (object === undefined) made.set(key, (object = new Kind(languages, { ...defaults, ...options } as Options)));
    } catch (error) {
      throw causedBy(errors.MULLION_CANNOT_FORMAT(`with the options ${key}`, (error as Error).message), error);
    }
    return object;
  };
}

function checkTimeZone(timeZone: string): void {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
  } catch {
    const zone = String(timeZone).slice(0, 80);
    throw errors.MULLION_BAD_TIME_ZONE(zone, suggest(zone, Intl.supportedValuesOf('timeZone')));
  }
}
