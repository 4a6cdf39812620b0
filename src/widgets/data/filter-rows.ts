import { isScalar, toBoolean, toNumber } from '../../model/checks.js';
import type { DataFilter } from './data-provider.js';

type Test = (value: unknown) => boolean;

/** The rows that match every value of a filter. `readerOf` gives what to compare for a key. */
export function filterRows<Row>(
  rows: readonly Row[],
  { filter = {}, exact = [] }: DataFilter,
  readerOf: (key: string) => (row: Row) => unknown,
): readonly Row[] {
  return Object.entries(filter).reduce((left, [key, wanted]) => {
    if (wanted == null || wanted === '') return left;
    const read = readerOf(key);
    const test = typeof wanted === 'string' && !exact.includes(key) ? contains(wanted) : equals(wanted);
    return left.filter((row) => {
      const value = read(row);
      return Array.isArray(value) ? value.some(test) : test(value);
    });
  }, rows);
}

function contains(part: string): Test {
  const folded = fold(part);
  return (value) => fold(textOf(value)).includes(folded);
}

/** Databases give decimals as text, and booleans as numbers. */
function equals(wanted: unknown): Test {
  if (Array.isArray(wanted)) {
    const tests = wanted.map(equals);
    return (value) => tests.some((test) => test(value));
  }
  if (typeof wanted === 'number') return (value) => toNumber(value) === wanted;
  if (typeof wanted === 'boolean') return (value) => toBoolean(value) === wanted;
  const text = textOf(wanted);
  return (value) => (typeof value === 'boolean' ? toBoolean(text) === value : textOf(value) === text);
}

function textOf(value: unknown): string {
  if (value instanceof Date) return value.toJSON() ?? '';
  return isScalar(value) ? String(value) : '';
}

/** Going through both cases joins the likes of σ and ς, and ß and ss. The Turkish İ keeps a dot that must go. */
function fold(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toUpperCase();
  return text.toLowerCase().toUpperCase().replaceAll('I\u0307', 'I').normalize();
}
