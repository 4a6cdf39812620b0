import { errors } from '../../../core/errors.js';
import { suggest } from '../../../core/suggest.js';
import { formatDate, isScalar, toBoolean } from '../../../model/checks.js';
import type { AttributeDescription } from '../../../model/describe.js';
import { FIELD_TYPES, type FieldOptions, type FieldType } from './options.js';

/** An input, as far as it follows from the attribute. */
export interface Control {
  type: FieldType;
  /** Text; for a checkbox, whether it is ticked; for choices, a list of those that are chosen. */
  value: string | boolean | string[] | undefined;
  /** Options for the tag helper that makes it. */
  options: Record<string, unknown>;
}

const DATE_FORMATS: Partial<Record<FieldType, string>> = {
  date: 'yyyy-MM-dd',
  time: 'HH:mm',
  'datetime-local': "yyyy-MM-dd'T'HH:mm",
  month: 'yyyy-MM',
};

export function controlFor(about: AttributeDescription, given: FieldOptions): Control {
  const type = given.type ?? usualType(about, given);
  if (!FIELD_TYPES.includes(type)) {
    throw errors.MULLION_BAD_OPTION('type', `cannot be "${type}".${suggest(String(type), FIELD_TYPES)}`);
  }
  const { value } = about;
  switch (type) {
    case 'password':
      return { type, value: undefined, options: {} };
    case 'file':
      return { type, value: undefined, options: about.file ?? { accept: undefined, multiple: false } };
    case 'checkbox': {
      const { trueValue = true, falseValue = false } = about.boolean ?? {};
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
      const multiple = Boolean(given.attributes?.multiple ?? about.kind === 'list');
      return { type, value: chosen, options: { multiple, prompt: given.prompt, unselect: multiple ? '' : undefined } };
    }
    default: {
      const format = DATE_FORMATS[type] ?? about.dateFormat ?? DATE_FORMATS.date!;
      return { type, value: value instanceof Date ? formatDate(value, format) : textOf(value), options: {} };
    }
  }
}

/** Whether it has several inputs, in a fieldset. */
export function isGroupType(type: FieldType): boolean {
  return type === 'radioList' || type === 'checkboxList';
}

/** Never `number` or `date`: a browser sends nothing for what it cannot read there, so "1,5" would get no message. */
export function usualType(about: AttributeDescription, { choices }: FieldOptions): FieldType {
  if (choices !== undefined) return 'select';
  if (about.file) return 'file';
  if (about.boolean || about.kind === 'boolean') return 'checkbox';
  if (/password/i.test(about.name)) return 'password';
  return about.textType ?? 'text';
}

function textOf(value: unknown): string {
  if (typeof value === 'boolean') return value ? '1' : '0';
  return isScalar(value) ? String(value) : '';
}
