import { inspect } from 'node:util';
import { errors } from './errors.js';

/** A `Date`, milliseconds since 1970, or ISO 8601 text. Text without an offset is in UTC, as databases store it. */
export type DateValue = Date | number | string;

/** A number, or the text of one, as databases give decimals. */
export type NumberValue = number | bigint | string;

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?) ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export function isBlank(value: unknown): value is null | undefined | '' {
  return value == null || value === '';
}

/** A day of the calendar, such as `2026-03-05`, is the same day in every time zone. */
export function isCalendarDay(value: unknown): boolean {
  return typeof value === 'string' && value.length === 10;
}

export function toDate(value: unknown): Date {
  const date = typeof value === 'string' ? parseDate(value) : typeof value === 'number' ? new Date(value) : value;
  if (date instanceof Date && !Number.isNaN(date.getTime())) return date;
  throw refuse(value, 'a date', 'Pass a Date, milliseconds, or ISO 8601 text such as "2026-03-05T14:30:00Z".');
}

function parseDate(text: string): Date | undefined {
  const [, day, time = '00:00', offset = 'Z'] = ISO_DATE.exec(text) ?? [];
  // Date would turn 30 February into a day in March.
  if (day === undefined || new Date(day).getUTCDate() !== Number(day.slice(8))) return undefined;
  return new Date(`${day}T${time}${offset.length === 3 ? `${offset}:00` : offset}`);
}

/** Text stays text, because `Intl` then keeps every digit of it. */
export function toNumeric(value: unknown): number | bigint | `${number}` {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value))) return value;
  if (typeof value === 'string' && DECIMAL.test(value)) return value as `${number}`;
  throw refuse(value, 'a number', 'Pass a number, a bigint, or text such as "1234.5".');
}

function refuse(value: unknown, kind: string, advice: string): Error {
  const shown = inspect(value, { depth: 0, maxStringLength: 60, maxArrayLength: 3, breakLength: Infinity });
  return errors.MULLION_CANNOT_FORMAT(`${shown} as ${kind}`, advice);
}
