import { expectAttribute, valuesOf } from './attributes.js';
import { errors } from './errors.js';
import type { Model } from './forward-types.js';

type Source = string | ((model: Model) => unknown);
type FieldMap = Record<string, Source>;

type IsModel = (value: unknown) => value is Model;

/** The models that are being exported with their default fields, which is the only way to go round for ever. */
const underWay = new Set<Model>();

export function exportFields(
  model: Model,
  fields: readonly string[],
  expand: readonly string[],
  isModel: IsModel,
): Record<string, unknown> {
  const wanted = heads(fields);
  const expanded = heads(expand);
  const chosen = [
    ...entriesOf(model.fields()).filter(([name]) => wanted.size === 0 || wanted.has(name) || wanted.has('*')),
    ...(expanded.size === 0 ? [] : entriesOf(model.extraFields()).filter(([name]) => expanded.has(name))),
  ];
  const read = ([name, source]: [string, Source]): [string, unknown] => {
    if (typeof source === 'string') expectAttribute(model, source);
    const nested = (value: unknown): unknown => {
      if (isModel(value)) return value.toArray(tails(fields, name), tails(expand, name));
      return Array.isArray(value) ? value.map(nested) : value;
    };
    return [name, nested(typeof source === 'string' ? valuesOf(model)[source] : source(model))];
  };

  if (fields.length + expand.length > 0) return Object.fromEntries(chosen.map(read));
  if (underWay.has(model)) throw errors.MULLION_CIRCULAR_FIELDS(model.constructor.name);
  underWay.add(model);
  try {
    return Object.fromEntries(chosen.map(read));
  } finally {
    underWay.delete(model);
  }
}

function entriesOf(fields: FieldMap | (string | FieldMap)[]): [string, Source][] {
  return [fields].flat().flatMap((entry) => Object.entries(typeof entry === 'string' ? { [entry]: entry } : entry));
}

/** `author.name` asks for `author`, and within it for `name`. */
function heads(paths: readonly string[]): Set<string> {
  return new Set(paths.map((path) => path.split('.', 1)[0]!));
}

function tails(paths: readonly string[], head: string): string[] {
  return paths.filter((path) => path.startsWith(`${head}.`)).map((path) => path.slice(head.length + 1));
}
