import type { Field } from './plan.js';

const BY_TYPE: Partial<Record<Field['type'], string[]>> = {
  integer: ['1', '2'],
  bigint: ['1', '2'],
  decimal: ['1', '2'],
  float: ['1.5', '2.5'],
  date: ['2030-01-02'],
  time: ['10:30'],
  dateTime: ['2030-01-02T10:30'],
};

/** Values for PostgreSQL's and MySQL's rarer types. */
const BY_DECLARED: [RegExp, string][] = [
  [/\[\]$/, '{}'],
  [/^uuid/, '5b1f0c52-7d3e-4a19-9c64-2f8e1a7b3d90'],
  [/^(?:inet|cidr)/, '192.0.2.1'],
  [/^interval/, '1 day'],
  [/^time/, '10:30:00+00'],
  [/^year/, '2030'],
  [/^money/, '1'],
];

/** Input that a field is likely to accept, the likeliest first. It is unusual enough not to be in the table already. */
export function samplesFor({ name, type, column, choices }: Field): Field['samples'] {
  if (column?.parent) return column.parent.sample === undefined ? [] : [column.parent.sample];
  if (choices !== undefined)
    return choices.slice(0, 1).map((choice) => (type === 'list' ? [String(choice)] : String(choice)));
  if (column?.isJson) return ['{}'];
  if (type === 'boolean') return column?.isNullable ? ['1', true] : [true, '1'];
  if (type === 'other')
    return BY_DECLARED.filter(([pattern]) => pattern.test(column?.declared ?? '')).map(([, sample]) => sample);
  if (column?.isUnique && /integer|bigint/.test(type)) return column.declared.startsWith('tiny') ? ['117'] : ['31907'];
  if (type !== 'text') return BY_TYPE[type] ?? [];
  if (/e_?mail/i.test(name))
    return ['qz7@example.com', 'xj4@example.com']
      .filter((text) => text.length <= (column?.length ?? Infinity))
      .concat('Q');
  return ['Qz7 sample', 'Xj4 changed'].map((text) => text.slice(0, column?.length).trim());
}
