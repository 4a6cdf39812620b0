import type { MaybePromise } from '../../../core/maybe-promise.js';
import { isEmpty, toBoolean, toNumber } from '../../../model/checks.js';
import type { Model } from '../../../model/model.js';
import type { DataFilter, FilterValue } from '../../data/data-provider.js';
import type { Widget } from '../../widget.js';
import { readUrlValue } from '../url-state.js';
import { asSent, type FilterInput } from './filter-inputs.js';

/** Beyond these, a database may refuse the pattern or the list. */
const MOST_CHARACTERS = 1000;
const MOST_CHOICES = 500;

const INVALID = '{attribute} is invalid.';
const NOT_A_NUMBER = '{attribute} must be a number.';
const TOO_LONG = '{attribute} must have at most {max} {max, plural, one {character} other {characters}}.';

/** What the URL holds for one input, and what became of that. */
interface Entry {
  input: FilterInput;
  sent: string | string[];
  error?: string;
}

export interface FilterValues {
  /** What the provider gets. */
  query: Required<DataFilter>;
  /** By attribute. An input that was left empty has none. */
  entries: Map<string, Entry>;
}

/** Reads the inputs' values from the URL. Only those that are filled in are loaded and validated. */
export function readFilter(
  grid: Widget,
  model: Model,
  param: string,
  inputs: FilterInput[],
): MaybePromise<FilterValues> {
  const group = param === '' ? undefined : (readUrlValue(grid, param) as Record<string, unknown> | undefined);
  const entries = new Map<string, Entry>();
  for (const input of inputs) {
    const { name } = input.about;
    const given =
      param === '' ? readUrlValue(grid, name) : Object.hasOwn(Object(group) as object, name) && group![name];
    const entry = typeof group === 'string' ? undefined : entryOf(grid, input, given);
    if (entry !== undefined) entries.set(name, entry);
  }
  const open = [...entries.values()].filter(({ error }) => error === undefined);
  if (open.length === 0) return { query: { filter: {}, exact: [] }, entries };
  return inTurn(model, async () => ({ query: await validate(grid, model, open), entries }));
}

function entryOf(grid: Widget, input: FilterInput, given: unknown): Entry | undefined {
  if (given == null || given === false) return undefined;
  const items = [given].flat().map((item: unknown) => (typeof item === 'number' ? String(item) : item));
  const isText = items.every((item) => typeof item === 'string');
  if (!isText || items.length > (input.isMultiple ? MOST_CHOICES : 1))
    return { input, sent: '', error: wordError(grid, input, INVALID) };
  const filled = items.filter((item) => item.trim() !== '');
  if (filled.length === 0) return undefined;
  const isTooLong = filled.some((item) => item.length > MOST_CHARACTERS);
  const error = isTooLong ? wordError(grid, input, TOO_LONG) : undefined;
  return { input, sent: input.isMultiple ? filled : filled[0]!, error };
}

/** Gives each entry that fails its error. */
async function validate(grid: Widget, model: Model, entries: Entry[]): Promise<Required<DataFilter>> {
  const names = entries.map(({ input }) => input.about.name);
  model.load(Object.fromEntries(entries.map(({ input, sent }) => [input.about.name, sent])), '');
  const isValid = await model.validate(grid.context, names);
  // `beforeValidate` may refuse the input without a word, and a hook may refuse it as a whole.
  const ofAll = isValid || (model.hasErrors() && !model.hasErrors('')) ? undefined : (model.getFirstError('') ?? '');
  const [filter, exact]: [[string, FilterValue][], string[]] = [[], []];
  for (const entry of entries) {
    const { about, options } = entry.input;
    entry.error = model.getFirstError(about.name) ?? (ofAll === '' ? wordError(grid, entry.input, INVALID) : ofAll);
    if (entry.error !== undefined || isEmpty(about.value)) continue;
    const value = typedValue(entry.input);
    if (value === undefined) {
      entry.error = wordError(grid, entry.input, about.isNumeric ? NOT_A_NUMBER : INVALID);
      continue;
    }
    filter.push([about.name, value]);
    if (typeof value !== 'string' || options.choices || about.isChoice || about.isNumeric) exact.push(about.name);
  }
  return { filter: Object.fromEntries(filter), exact };
}

/** A model converts text only if all of it is valid, and only some of it. Undefined if the text spells no such value. */
function typedValue({ about }: FilterInput): FilterValue | undefined {
  const { value, boolean } = about;
  if (boolean !== undefined && about.kind !== 'boolean') {
    const isTrue = String(value) === asSent(boolean.trueValue) || toBoolean(value) === true;
    return isTrue ? boolean.trueValue : boolean.falseValue;
  }
  if (typeof value !== 'string') return value as FilterValue;
  if (about.kind === 'boolean') return boolean ? value === asSent(boolean.trueValue) : toBoolean(value);
  if (!about.isNumeric) return value;
  const number = toNumber(value);
  // Past this, a number would have other digits than those that were typed.
  return number !== undefined && Math.abs(number) > Number.MAX_SAFE_INTEGER ? value.trim() : number;
}

function wordError({ context }: Widget, { about }: FilterInput, message: string): string {
  return context.t('mullion', message, { attribute: about.label, max: MOST_CHARACTERS });
}

const turns = new WeakMap<Model, Promise<unknown>>();

/** Two grids may have been given one model, which holds the values of one at a time. */
function inTurn<T>(model: Model, work: () => Promise<T>): Promise<T> {
  const turn = turns.get(model)?.then(work, work) ?? work();
  turns.set(model, turn);
  return turn;
}
