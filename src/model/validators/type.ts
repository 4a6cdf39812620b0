import { checks, parseDate, toBoolean, toNumber, unknownDateSymbol } from '../checks.js';
import type { Subject } from '../subject.js';
import { expectOption, Validator } from '../validator.js';

type Test = (value: unknown, format: string | undefined) => boolean;

const isDate =
  (usual: string): Test =>
  (value, format = usual) =>
    typeof value === 'string' && parseDate(value.trim(), format) !== undefined;
const isNumeric: Test = (value) => toNumber(value) !== undefined;
const isDateObject: Test = (value) => value instanceof Date && !Number.isNaN(value.getTime());

/** For each type: whether a value has it, and whether a form's text spells it. */
const TYPES = {
  string: [(value) => typeof value === 'string'],
  integer: [Number.isInteger, (value) => 'value' in checks.number(value, { integerOnly: true })!],
  number: [Number.isFinite, isNumeric],
  float: [Number.isFinite, isNumeric],
  boolean: [(value) => typeof value === 'boolean', (value) => toBoolean(value) !== undefined],
  array: [Array.isArray],
  date: [isDateObject, isDate('yyyy-MM-dd')],
  time: [isDateObject, isDate('HH:mm')],
  datetime: [isDateObject, isDate('yyyy-MM-dd HH:mm')],
} satisfies Record<string, [Test, Test?]>;

const MESSAGE =
  '{attribute} must be {type, select, string {text} integer {a whole number} boolean {yes or no} array {a list} date {a date} time {a time} datetime {a date and a time} other {a number}}.';

export class TypeValidator extends Validator {
  type: keyof typeof TYPES = 'string';
  /** Text that spells a value of the type will not do. */
  strict = false;
  /** For the three types of date, as in the `date` validator. */
  format: string | undefined = undefined;

  override get takesStructures(): boolean {
    return this.type === 'array';
  }

  override init(): void {
    expectOption(Object.hasOwn(TYPES, this.type), 'type', `one of ${Object.keys(TYPES).join(', ')}`);
    expectOption(unknownDateSymbol(this.format ?? '') === undefined, 'format', 'a pattern such as "yyyy-MM-dd HH:mm"');
  }

  validate(subject: Subject): void {
    const tests: Test[] = TYPES[this.type].slice(0, this.strict ? 1 : 2);
    if (!tests.some((test) => test(subject.value, this.format))) this.fail(subject, MESSAGE, { type: this.type });
  }
}
