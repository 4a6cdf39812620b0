import { errors } from '../../../core/errors.js';
import { suggest } from '../../../core/suggest.js';
import { kindOf } from '../../../model/attributes.js';
import { formatDate, isScalar, toBoolean } from '../../../model/checks.js';
import type { Subject } from '../../../model/subject.js';
import type { Validator } from '../../../model/validator.js';
import { BooleanValidator } from '../../../model/validators/choices.js';
import { DateValidator } from '../../../model/validators/date.js';
import { FileValidator } from '../../../model/validators/file.js';
import { EmailValidator, UrlValidator } from '../../../model/validators/text.js';
import { FIELD_TYPES, type FieldOptions, type FieldType } from './options.js';

/** An input, as far as it follows from the attribute. */
export interface Control {
  type: FieldType;
  /** Text; for a checkbox, whether it is ticked; for choices, a list of those that are chosen. */
  value: string | boolean | string[] | undefined;
  /** Options for the tag helper that makes it. */
  options: Record<string, unknown>;
}

type Find = <V>(Kind: new () => V) => V | undefined;

const DATE_FORMATS: Partial<Record<FieldType, string>> = {
  date: 'yyyy-MM-dd',
  time: 'HH:mm',
  'datetime-local': "yyyy-MM-dd'T'HH:mm",
  month: 'yyyy-MM',
};

export function controlFor(subject: Subject, validators: Validator[], given: FieldOptions): Control {
  const find: Find = (Kind) => validators.find((validator) => validator instanceof Kind) as InstanceType<typeof Kind>;
  const type = given.type ?? usualType(subject, find, given);
  if (!FIELD_TYPES.includes(type)) {
    throw errors.MULLION_BAD_OPTION('type', `cannot be "${type}".${suggest(String(type), FIELD_TYPES)}`);
  }
  const { value } = subject;
  switch (type) {
    case 'password':
      return { type, value: undefined, options: {} };
    case 'file': {
      const rule = find(FileValidator);
      const options = { accept: rule?.accept || undefined, multiple: rule !== undefined && rule.maxFiles > 1 };
      return { type, value: undefined, options };
    }
    case 'checkbox': {
      const { trueValue = true, falseValue = false } = find(BooleanValidator) ?? {};
      const [ticked, uncheck] = [textOf(trueValue), textOf(falseValue)];
      return {
        type,
        value: toBoolean(value) === true || textOf(value) === ticked,
        options: { value: ticked, uncheck },
      };
    }
    case 'select':
    case 'radioList':
    case 'checkboxList': {
      if (given.choices === undefined) throw errors.MULLION_BAD_OPTION('choices', `is needed for a ${type}.`);
      const chosen = [value].flat().flatMap((item) => (isScalar(item) ? [textOf(item), String(item)] : []));
      if (type !== 'select') return { type, value: chosen, options: { unselect: '' } };
      const multiple = Boolean(given.attributes?.multiple ?? kindOf(subject.model, subject.attribute) === 'list');
      return { type, value: chosen, options: { multiple, prompt: given.prompt, unselect: multiple ? '' : undefined } };
    }
    default: {
      const format = DATE_FORMATS[type] ?? find(DateValidator)?.format ?? DATE_FORMATS.date!;
      return { type, value: value instanceof Date ? formatDate(value, format) : textOf(value), options: {} };
    }
  }
}

/** Never `number` or `date`: a browser sends nothing for what it cannot read there, so "1,5" would get no message. */
function usualType({ model, attribute }: Subject, find: Find, { choices }: FieldOptions): FieldType {
  if (choices !== undefined) return 'select';
  if (find(FileValidator)) return 'file';
  if (find(BooleanValidator) || kindOf(model, attribute) === 'boolean') return 'checkbox';
  if (/password/i.test(attribute)) return 'password';
  if (find(EmailValidator)?.allowName === false) return 'email';
  return find(UrlValidator) ? 'url' : 'text';
}

function textOf(value: unknown): string {
  if (typeof value === 'boolean') return value ? '1' : '0';
  return isScalar(value) ? String(value) : '';
}
