import { labelFromName } from '../../model/attributes.js';
import { Model } from '../../model/model.js';
import type { Column, Field, Table } from './plan.js';
import { samplesFor } from './samples.js';

const INPUTS: Partial<Record<Column['type'], string>> = { date: 'date', time: 'time', dateTime: 'datetime-local' };

/** SQLite and PostgreSQL often have `text` for a line too, so the name has to tell. */
const SHORT_TEXT =
  /(?:title|name|subject|slug|email|url|website|code|status|state|type|kind|role|phone|city|country|zip|tag|category|author|colou?r|label|sku|key|uuid|hash|password|token|path|date)$|^(?:id|at|on|by)$/;

/** A field for each column, for a model that is yet to be written. */
export function fieldsOfTable(table: Table): Field[] {
  const taken = new Set(table.columns.map(({ name }) => name).filter(isAttributeName));
  return table.columns.flatMap((column) => {
    if (column.type === 'binary') return [];
    const isKey = column === table.key;
    const isEdited = !column.isAutomatic;
    const field: Field = {
      ...storedField(column, attributeFor(column.name, taken), isKey),
      isAttribute: isEdited || isKey,
      forms: { create: isEdited, update: isEdited && !isKey },
      mustBeFilled: isEdited && isRequired(column, isKey) && column.default === undefined,
    };
    return { ...field, samples: isEdited ? samplesFor(field).slice(0, 2) : [] };
  });
}

/** A column as a value of a row, which no form changes. */
export function storedField(column: Column, name: string, isKey: boolean): Field {
  const type = column.type as Field['type'];
  return {
    name,
    label: labelFromName(column.name) || labelFromName(name),
    type,
    column,
    isAttribute: false,
    isStored: true,
    forms: { create: false, update: false },
    input: !isKey && isLong(column) ? 'textarea' : INPUTS[column.type],
    choices: column.choices,
    mustBeFilled: false,
    samples: [],
  };
}

/** Whether an empty input would be no value for it. */
export function isRequired({ isNullable, type, default: initial }: Column, isKey: boolean): boolean {
  const startsEmpty = typeof initial === 'object' && initial.value === '';
  return isKey || (!isNullable && type !== 'boolean' && !startsEmpty);
}

export function isLong({ name, type, declared, length, isUnique, isJson, choices, parent }: Column): boolean {
  if (isJson) return true;
  if (type !== 'text' || isUnique || choices || parent) return false;
  if (length !== undefined) return length > 500;
  return /text|clob/.test(declared) && !SHORT_TEXT.test(labelFromName(name).split(' ').at(-1)!.toLowerCase());
}

function isAttributeName(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !(name in Model.prototype) && name !== 'then';
}

/** The column's own name if a model can have it, and otherwise one like it that is not `taken`. */
export function attributeFor(column: string, taken: Set<string>): string {
  if (isAttributeName(column) && taken.has(column)) return column;
  const words = column.match(/[\p{L}\p{N}]+/gu) ?? ['column'];
  const joined = words
    .map((word, at) => word.replace(/^./u, (first) => (at === 0 ? first.toLowerCase() : first.toUpperCase())))
    .join('')
    .replace(/^(?=\p{N})/u, 'column');
  const base = isAttributeName(joined) ? joined : `${joined}Value`;
  let name = base;
  for (let number = 2; taken.has(name); number++) name = `${base}${number}`;
  taken.add(name);
  return name;
}
