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

/** A sorted copy. Numbers come before text, blanks come last in either direction, and ties keep their order. */
export function sortRows<Row>(rows: readonly Row[], criteria: Criterion<Row>[], language: string): Row[] {
  let collator: Intl.Collator | undefined;
  const compare = (a: NonNullable<Comparable>, b: NonNullable<Comparable>): number => {
    if (typeof a !== 'string') return typeof b === 'string' || a < b ? -1 : a > b ? 1 : 0;
    return typeof b === 'string' ? (collator ??= new Intl.Collator(language, { numeric: true })).compare(a, b) : 1;
  };
  const columns = criteria.map(({ read, descending }) => ({
    values: rows.map((row) => comparable(read(row))),
    sign: descending ? -1 : 1,
  }));
  const order = Array.from(rows.keys()).sort((first, second) => {
    for (const { values, sign } of columns) {
      const a = values[first];
      const b = values[second];
      if (a === b) continue;
      const result = a === undefined ? 1 : b === undefined ? -1 : sign * compare(a, b);
      if (result !== 0) return result;
    }
    return 0;
  });
  return order.map((index) => rows[index]!);
}
