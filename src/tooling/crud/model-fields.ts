import { formatDate } from '../../model/checks.js';
import type { ValidationContext } from '../../model/context.js';
import { type AttributeDescription, ModelDescription } from '../../model/describe.js';
import type { Model } from '../../model/model.js';
import type { Validator } from '../../model/validator.js';
import { InValidator } from '../../model/validators/choices.js';
import { NumberValidator } from '../../model/validators/numbers.js';
import { StringValidator } from '../../model/validators/text.js';
import type { Column, Field, Plan, Table } from './plan.js';
import { samplesFor } from './samples.js';
import { attributeFor, isLong, storedField } from './table-fields.js';
import { lettersOf } from './sql-names.js';

export type ModelClass = new (scenario?: string) => Model;

const DATE_INPUTS: Record<string, [input: string, type: Field['type']]> = {
  'yyyy-MM-dd': ['date', 'date'],
  'HH:mm': ['time', 'time'],
  "yyyy-MM-dd'T'HH:mm": ['datetime-local', 'dateTime'],
};
const LONG_TEXT = /body|content|description|text|notes?$|summary|comment|message|bio|details/i;
/** For a pattern, or a rule of the author's own. */
const COMMON_TEXTS = [
  'qz7-sample',
  'xj4-changed',
  'qzsample',
  'xjchanged',
  'QZ7',
  'QZ',
  'QZX',
  'Qz7!sample-Pass',
  '31907',
  '1',
];

type Read = Pick<Plan, 'fields' | 'key' | 'scenarios' | 'formName'>;

/** A field for each attribute of the author's model, and for each of the table's other columns. */
export async function fieldsOfModel(
  Class: ModelClass,
  table: Table | undefined,
  context: ValidationContext,
): Promise<Read> {
  const known = Object.keys(new Class().scenarios());
  const scenarios = {
    create: ['create', 'insert'].find((name) => known.includes(name)),
    update: known.find((name) => name === 'update'),
  };
  const [fresh, stored] = [new Class(scenarios.create), new Class(scenarios.update)];
  const description = new ModelDescription(fresh, {});
  const columns = table?.columns.filter(({ type }) => type !== 'binary') ?? [];
  const names = fresh
    .attributeNames()
    .filter((name) => /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name) && typeof Reflect.get(fresh, name) !== 'function');

  const fields = names.map((name): Field => {
    const about = description.attribute(name);
    const isAlike = (column: Column): boolean =>
      !names.includes(column.name) && lettersOf(column.name) === lettersOf(name);
    const found = columns.find((column) => column.name === name) ?? columns.find(isAlike);
    const column = about.file || about.kind === 'list' ? undefined : found;
    const field = fieldOf(about, column);
    const isStored = table === undefined ? !about.file : column !== undefined;
    // An input that leads nowhere is there only if the model cannot do without it.
    const isUseless =
      Boolean(about.file ?? column?.isAutomatic) || (field.type === 'list' && !(field.choices && isStored));
    const hasInput = !isUseless || (about.required && field.type !== 'list');
    const create = hasInput && fresh.safeAttributes().includes(name);
    const update = hasInput && stored.safeAttributes().includes(name) && (!column || column !== table?.key);
    return {
      ...field,
      isStored,
      forms: { create, update },
      mustBeFilled: create && about.required && (about.value ?? '') === '',
    };
  });

  const taken = new Set([...names, ...columns.map(({ name }) => name)]);
  for (const column of columns) {
    if (fields.some((field) => field.column === column)) continue;
    const name = attributeFor(names.includes(column.name) ? `${column.name} column` : column.name, taken);
    fields.splice(column === table!.key ? 0 : fields.length, 0, storedField(column, name, column === table!.key));
  }
  const key = table === undefined ? numberRows(fields) : fields.find(({ column }) => column === table.key)!;
  await findSamples(fields, () => new Class(scenarios.create), context);
  return { fields, key, scenarios, formName: fresh.formName() };
}

function rulesOf<Rule extends Validator>({ steps, name }: AttributeDescription, Class: new () => Rule): Rule[] {
  return steps.flatMap(({ attribute, validator }) =>
    attribute === name && validator instanceof Class ? [validator] : [],
  );
}

function fieldOf(about: AttributeDescription, column: Column | undefined): Field {
  const { name, kind, dateFormat } = about;
  const [number] = rulesOf(about, NumberValidator);
  const range = rulesOf(about, InValidator).find((rule) => !rule.not && Array.isArray(rule.range))?.range as
    unknown[] | undefined;
  const choices = range?.every((item) => ['string', 'number'].includes(typeof item))
    ? (range as string[])
    : column?.choices;
  const most = rulesOf(about, StringValidator).find(({ max }) => max !== undefined)?.max;
  const columnDate = /^(?:date|time|dateTime)$/.test(column?.type ?? '')
    ? storedField(column!, name, false)
    : undefined;
  const [dateInput, dateType] =
    dateFormat === undefined ? [columnDate?.input, columnDate?.type] : (DATE_INPUTS[dateFormat] ?? []);

  let type: Field['type'] = dateType ?? 'text';
  if (kind === 'list') type = 'list';
  else if (kind === 'boolean' || about.boolean?.trueValue === true || column?.type === 'boolean') type = 'boolean';
  else if (number || kind === 'number') type = number?.integerOnly ? 'integer' : 'float';
  else if (column && !columnDate) type = column.type as Field['type'];

  const isLine =
    type !== 'text' || choices || about.textType || about.boolean || about.file || dateFormat || /password/i.test(name);
  const isLongText = most === undefined ? (column ? isLong(column) : LONG_TEXT.test(name)) : most > 255;
  const input =
    type === 'list'
      ? 'checkboxList'
      : type === 'boolean'
        ? 'checkbox'
        : column?.isJson || (!isLine && isLongText)
          ? 'textarea'
          : dateInput;
  const blank = {
    isAttribute: true,
    isStored: true,
    forms: { create: true, update: true },
    mustBeFilled: false,
    samples: [],
  };
  return { ...blank, name, label: about.subject.model.getAttributeLabel(name), type, column, input, choices };
}

/** Rows that have no table are numbered in `id`, unless visitors type that. */
function numberRows(fields: Field[]): Field {
  const own = fields.find(({ name }) => name === 'id');
  if (own && !own.mustBeFilled) return Object.assign(own, { type: 'integer', forms: { create: false, update: false } });
  const name = own ? attributeFor('row number', new Set(fields.map((field) => field.name))) : 'id';
  const forms = { create: false, update: false };
  const key: Field = {
    name,
    label: own ? 'Row Number' : 'Id',
    type: 'integer',
    isAttribute: false,
    isStored: true,
    forms,
    mustBeFilled: false,
    samples: [],
  };
  fields.unshift(key);
  return key;
}

/** Tries likely input on the model itself, since its rules may be anything. What no rule accepts gets no sample. */
async function findSamples(fields: Field[], newModel: () => Model, context: ValidationContext): Promise<void> {
  const chosen: Record<string, unknown> = {};
  const inputs = fields.filter(({ forms }) => forms.create);
  const accepts = async (name: string, value: unknown): Promise<boolean> => {
    const model = newModel();
    // A password is compared with a repetition that comes after it.
    const twins = inputs.filter((other) => other.name.startsWith(name) && /repeat|confirm/i.test(other.name));
    model.attributes = {
      ...Object.fromEntries(twins.map((twin) => [twin.name, value])),
      ...chosen,
      [name]: value === true ? '1' : value,
    };
    return model.validate(context, [name]).catch(() => false);
  };
  for (const field of inputs) {
    const about = new ModelDescription(newModel(), {}).attribute(field.name);
    const original = inputs.find(
      ({ name }) => name !== field.name && field.name.startsWith(name) && /repeat|confirm/i.test(field.name),
    );
    for (const candidate of original?.samples.slice(0, 1) ?? candidatesFor(field, about)) {
      if (field.samples.length < 2 && !field.samples.includes(candidate) && (await accepts(field.name, candidate)))
        field.samples.push(candidate);
    }
    const [sample] = field.samples;
    if (sample !== undefined) chosen[field.name] = sample === true ? '1' : sample;
    else field.mustBeFilled ||= !(await accepts(field.name, about.value));
  }
}

function candidatesFor(field: Field, about: AttributeDescription): Field['samples'] {
  if (about.file) return [];
  if (field.input === 'checkbox' || (about.boolean && !field.choices)) return [true];
  const usual = samplesFor(field);
  if (field.choices ?? field.column?.parent) return usual;
  const { dateFormat } = about;
  if (dateFormat !== undefined)
    return ['2030-01-02', '2000-01-02', new Date().toISOString().slice(0, 10)].map((day) =>
      formatDate(new Date(`${day}T10:30Z`), dateFormat),
    );
  const limits = rulesOf(about, NumberValidator).flatMap(({ min, max }) =>
    [min, max].filter(Number.isFinite).map(String),
  );
  if (field.type !== 'text') return [...usual, ...limits];
  const texts = [...(usual as string[]), 'qz7@example.com', 'https://example.com/qz7', ...COMMON_TEXTS];
  const { is, min = is ?? 0, max = is ?? field.column?.length } = rulesOf(about, StringValidator)[0] ?? {};
  return texts.map((text) => text.padEnd(min, text.at(-1)).slice(0, max).trim());
}
