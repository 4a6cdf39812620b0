import { suggest } from '../../../core/suggest.js';
import { isPlainObject } from '../../../core/plain-data.js';
import type { Choices } from '../../../html/tags/choices.js';
import { fieldName } from '../../../model/attributes.js';
import type { AttributeDescription } from '../../../model/describe.js';
import type { Model } from '../../../model/model.js';
import type { Widget } from '../../widget.js';
import { FIELD_TYPES, type FieldType } from '../active-form/options.js';
import { readItems, refuse } from '../check-props.js';
import { errors } from '../errors.js';
import type { FilterOptions, GridColumn } from './columns.js';

/** One column's input in the row of filters. */
export interface FilterInput {
  about: AttributeDescription;
  name: string;
  options: FilterOptions & { type: FieldType };
  /** Whether it sends a list. */
  isMultiple: boolean;
}

const KEYS = [
  ...(['attribute', 'type', 'label', 'hint', 'choices', 'prompt'] as const),
  ...(['attributes', 'fieldAttributes', 'input'] as const),
];

/** The others always send a value, or cannot be sent by GET. */
const TYPES = FIELD_TYPES.filter(
  (type) => !['textarea', 'password', 'range', 'color', 'hidden', 'file'].includes(type),
);

/** For each column, its input if it has one. An attribute has one where the model would load it. */
export function filterInputs(
  { context }: Widget,
  model: Model,
  param: string,
  columns: readonly GridColumn<never>[],
): (FilterInput | undefined)[] {
  const description = context.describeModel(model);
  const safe = model.safeAttributes();
  const taken = new Set<string>();
  return columns.map(({ filter, type: columnType, attribute: shown }) => {
    if (filter === false || columnType != null) return undefined;
    const given = optionsOf(filter);
    const attribute = given.attribute ?? shown;
    if (attribute === undefined || !safe.includes(attribute)) {
      if (filter == null) return undefined;
      const problem =
        attribute === undefined
          ? 'has a "filter" with no attribute. Give the column or the filter an "attribute".'
          : `has a filter for "${attribute}", which ${model.constructor.name} does not load. Give that attribute a rule, such as "safe".${suggest(attribute, safe)}`;
      throw errors.MULLION_BAD_PROP('columns', problem);
    }
    if (taken.has(attribute)) return undefined;
    taken.add(attribute);

    const about = description.attribute(attribute);
    const yesOrNo = about.boolean ?? (about.kind === 'boolean' ? { trueValue: true, falseValue: false } : undefined);
    const choices =
      given.choices ??
      (yesOrNo && [
        { value: asSent(yesOrNo.trueValue), label: context.format.boolean(true) },
        { value: asSent(yesOrNo.falseValue), label: context.format.boolean(false) },
      ]);
    const type = given.type ?? (choices === undefined ? 'text' : 'select');
    if (!TYPES.includes(type)) throw refuse('filter.type', `one of ${TYPES.join(', ')}`, type);
    if (choices === undefined && ['select', 'radioList', 'checkboxList'].includes(type))
      throw errors.MULLION_BAD_PROP('filter.choices', `is needed for a ${type}.`);
    const isMultiple =
      type === 'checkboxList' || (type === 'select' && Boolean(given.attributes?.multiple ?? about.kind === 'list'));
    const offered = type === 'radioList' ? withBlank(choices!, given.prompt ?? context.t('mullion', 'All')) : choices;
    return { about, name: fieldName(param, attribute), options: { ...given, type, choices: offered }, isMultiple };
  });
}

/** A radio button cannot be unticked, so one must stand for no filter. */
function withBlank(choices: Choices, label: string): Choices {
  if (choices instanceof Map) return new Map([['', label], ...choices]);
  if (Symbol.iterator in choices) return [{ value: '', label }, ...(choices as Iterable<unknown>)];
  return new Map([['', label], ...Object.entries(choices)]);
}

export function asSent(value: string | number | boolean): string {
  return String(typeof value === 'boolean' ? Number(value) : value);
}

function optionsOf(filter: GridColumn['filter']): FilterOptions {
  if (filter == null || filter === true) return {};
  if (typeof filter !== 'object') throw refuse('filter', 'false, choices, or the options of a field', filter);
  if (!isPlainObject(filter) || !holdsOptions(filter)) return { choices: filter as FilterOptions['choices'] };
  return readItems<FilterOptions & { visible?: unknown }>('filter', [filter], KEYS, undefined as never)[0] ?? {};
}

/** Labels by value are an object too. One with a misspelt option must not be taken for those. */
function holdsOptions(filter: Record<string, unknown>): boolean {
  return (
    Object.keys(filter).every((key) => (KEYS as string[]).includes(key)) ||
    FIELD_TYPES.includes(filter.type as FieldType) ||
    [filter.choices, filter.attributes, filter.input].some((value) => value != null && typeof value !== 'string')
  );
}
