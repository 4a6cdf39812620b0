const SIZES = ['byte', 'kilobyte', 'megabyte', 'gigabyte', 'terabyte', 'petabyte'];

const DAY = 86_400;
/** Each unit, its length in seconds, and how many of it make the next. */
const SPANS: [Intl.RelativeTimeFormatUnit, number, number][] = [
  ['second', 1, 60],
  ['minute', 60, 60],
  ['hour', 3600, 24],
  ['day', DAY, 7],
  ['week', 7 * DAY, 5],
  ['month', 30.4 * DAY, 12],
  ['year', 365 * DAY, Infinity],
];

/** A number of bytes in the largest unit that leaves at least one. */
export function scaleSize(bytes: number, base: number): [amount: number, unit: string] {
  let index = 0;
  // 999.96 kB would be rounded to 1,000 kB.
  while (index < SIZES.length - 1 && Math.abs(bytes) / base ** index >= base - 0.05) index++;
  return [bytes / base ** index, SIZES[index]!];
}

/** A number of seconds in the largest unit that leaves at least one, rounded towards zero. */
export function scaleTime(seconds: number): [amount: number, unit: Intl.RelativeTimeFormatUnit] {
  const [unit, length] = SPANS.find(([, length, most]) => Math.abs(seconds) / length < most)!;
  return [Math.trunc(seconds / length), unit];
}
