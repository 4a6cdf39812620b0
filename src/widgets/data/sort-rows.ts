import { toText } from '../../html/escape-text.js';

export interface Criterion<Row> {
  read: (row: Row) => unknown;
  descending: boolean;
}

/** Undefined stands for a blank. */
type Comparable = number | bigint | string | undefined;

const DECIMAL = /^-?\d+\.\d+$|^-?\d{1,15}$/;

function comparable(value: unknown): Comparable {
  if (typeof value === 'bigint') return value;
  // Databases give decimals as text.
  const isNumber = typeof value === 'string' ? DECIMAL.test(value) : typeof value === 'number';
  if (!isNumber && typeof value !== 'boolean' && !(value instanceof Date)) return toText(value) || undefined;
  const number = Number(value);
  return Number.isNaN(number) ? undefined : number;
}

/** A range of the sorted rows. Numbers come before text, blanks come last in either direction, and ties keep their order. */
export function sortRows<Row>(
  rows: readonly Row[],
  criteria: Criterion<Row>[],
  language: string,
  from: number,
  to: number,
): Row[] {
  let collator: Intl.Collator | undefined;
  const compare = (a: NonNullable<Comparable>, b: NonNullable<Comparable>): number => {
    if (typeof a !== 'string') return typeof b === 'string' || a < b ? -1 : a > b ? 1 : 0;
    return typeof b === 'string' ? (collator ??= new Intl.Collator(language, { numeric: true })).compare(a, b) : 1;
  };
  const columns = criteria.map(({ read, descending }) => ({
    values: rows.map((row) => comparable(read(row))),
    sign: descending ? -1 : 1,
  }));
  const byPosition: Order = (first, second) => {
    for (const { values, sign } of columns) {
      const a = values[first];
      const b = values[second];
      if (a === b) continue;
      const result = a === undefined ? 1 : b === undefined ? -1 : sign * compare(a, b);
      if (result !== 0) return result;
    }
    return first - second;
  };
  return sortedRange(Array.from(rows.keys()), byPosition, from, Math.min(to, rows.length)).map((index) => rows[index]!);
}

type Order = (first: number, second: number) => number;

const SAMPLE = 256;
/** How many of the sample to go past each end of the range, which is three times the usual error. */
const MARGIN = 24;

/** As sorting and slicing, but a short range costs a pass over the items: a sample shows which of them can be in it. */
function sortedRange(items: number[], order: Order, from: number, to: number): number[] {
  const { length } = items;
  if (length > 4 * SAMPLE && length > 4 * (to - from)) {
    const step = length / SAMPLE;
    const sample = Array.from({ length: SAMPLE }, (_, at) => items[Math.floor(at * step)]!).sort(order);
    const [low, high] = [sample[Math.floor(from / step) - MARGIN], sample[Math.ceil(to / step) + MARGIN]];
    const between: number[] = [];
    let before = 0;
    for (const item of items) {
      if (low !== undefined && order(item, low) < 0) before++;
      else if (high === undefined || order(item, high) <= 0) between.push(item);
    }
    const holdsRange = before <= from && to <= before + between.length;
    if (holdsRange && between.length < length * 0.75) return sortedRange(between, order, from - before, to - before);
  }
  return items.sort(order).slice(from, to);
}
