import { expectAttribute, kindOf } from '../attributes.js';
import { type CheckPlan, CheckValidator, survivesJson } from '../check-validator.js';
import type { Operator } from '../checks.js';
import { Subject } from '../subject.js';
import { expectOption, INVALID } from '../validator.js';
import { NOT_A_NUMBER } from './numbers.js';

const SAME = '{attribute} must be the same as {compareValueOrAttribute}.';
const DIFFERENT = '{attribute} must not be the same as {compareValueOrAttribute}.';
const MESSAGES: Record<Operator, string> = {
  '==': SAME,
  '===': SAME,
  '!=': DIFFERENT,
  '!==': DIFFERENT,
  '>': '{attribute} must be greater than {compareValueOrAttribute}.',
  '>=': '{attribute} must not be less than {compareValueOrAttribute}.',
  '<': '{attribute} must be less than {compareValueOrAttribute}.',
  '<=': '{attribute} must not be greater than {compareValueOrAttribute}.',
};

export class CompareValidator extends CheckValidator<'compare'> {
  override skipOnEmpty = false;
  /** For `password`, the default is `passwordRepeat` or `password_repeat`. */
  compareAttribute: string | undefined = undefined;
  /** A value to compare with, in place of an attribute. It is written into the page for the browser to check. */
  compareValue: string | number | boolean | Date | undefined = undefined;
  operator: Operator = '==';
  /** The default is `number` if the field starts as a number or `compareValue` is one, and otherwise `string`. */
  type: 'string' | 'number' | undefined = undefined;

  /** @internal */
  override get isPortable(): boolean {
    return survivesJson(this.compareValue);
  }

  override init(): void {
    expectOption(Object.hasOwn(MESSAGES, this.operator), 'operator', `one of ${Object.keys(MESSAGES).join(' ')}`);
    expectOption([undefined, 'string', 'number'].includes(this.type), 'type', '"string" or "number"');
  }

  /** @internal */
  plan(subject: Subject): CheckPlan<'compare'> {
    const { operator, compareValue, type } = this;
    const looksNumeric = typeof compareValue === 'number' || kindOf(subject.model, subject.attribute) === 'number';
    const numeric = type === undefined ? looksNumeric : type === 'number';
    const twin = compareValue === undefined ? this.twinOf(subject) : undefined;
    const shown = twin?.label ?? compareValue;
    return {
      check: 'compare',
      options: { operator, numeric, ...(twin ? { other: twin.value, attribute: twin.attribute } : { other: shown }) },
      params: { compareAttribute: shown, compareValue: shown, compareValueOrAttribute: shown },
      messages: {
        message: [this.message, MESSAGES[operator]],
        notNumber: numeric && [this.message, NOT_A_NUMBER],
        invalid: [undefined, INVALID],
      },
    };
  }

  private twinOf({ model, attribute, context }: Subject): Subject {
    const name = this.compareAttribute ?? attribute + (`${attribute}_repeat` in model ? '_repeat' : 'Repeat');
    expectAttribute(model, name);
    return new Subject(model, name, context);
  }
}
