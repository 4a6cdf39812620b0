import { labelFromName } from '../../model/attributes.js';
import { inComment, lines, literal, member, object, property, specifier, wordsOf } from './code.js';
import { type Field, listedFields, type Plan } from './plan.js';
import { isRequired } from './table-fields.js';
import { isPlainName } from './sql-names.js';

const DATE_RULES: Partial<Record<Field['type'], string>> = {
  date: "'date'",
  time: "'date', { format: 'HH:mm' }",
  dateTime: `'date', { format: "yyyy-MM-dd'T'HH:mm" }`,
};

/** The model for a table that has none. */
export function modelFile(plan: Plan): string {
  const fields = plan.fields.filter(({ isAttribute }) => isAttribute);
  const hinted = fields.flatMap((field) => {
    const isFilled = field.column!.default === 'computed' && field.forms.create;
    return isFilled
      ? `${property(field.name)}: 'If a new ${wordsOf(plan).one} has none, the database fills it in.',`
      : [];
  });
  const methods = [
    rulesMethod(fields.filter(({ forms }) => forms.create).flatMap((field) => rulesOf(field, plan))),
    labelsMethod(fields),
    hinted.length > 0 &&
      `  override attributeHints(): Record<string, string> {\n    return {\n${lines(6, hinted)}\n    };\n  }`,
  ];
  return `import { Model, type Rules } from 'mullion';

/** What a visitor may enter for a row of the table ${inComment(plan.table!.name)}. */
export default class ${plan.modelClass} extends Model {
${lines(2, fields.map(declarationOf))}

${methods.filter(Boolean).join('\n\n')}
}
`;
}

/** Whether a rule of the generated model differs between a new row and one that is stored. */
export function needsScenario(fields: Field[]): boolean {
  return fields.some(({ forms, column, name }) => {
    if (!forms.create) return false;
    return !forms.update || (isRequired(column!, false) && (column!.default === 'computed' || isPassword(name)));
  });
}

export const isPassword = (name: string): boolean => /password/i.test(name);

function declarationOf({ name, type, column }: Field): string {
  const initial = typeof column!.default === 'object' ? column!.default.value : undefined;
  if (type === 'boolean') {
    const isTrue = /^(?:1|t|true)$/.test(initial ?? '');
    return column!.isNullable
      ? `${name}: boolean | null = ${initial === undefined ? null : isTrue};`
      : `${name} = ${isTrue};`;
  }
  if (type === 'integer' || type === 'float')
    return `${name}: number | null = ${Number.isFinite(Number(initial || NaN)) ? Number(initial) : null};`;
  const text =
    type === 'dateTime' ? initial?.slice(0, 16).replace(' ', 'T') : type === 'time' ? initial?.slice(0, 5) : initial;
  return `${name} = ${literal(text ?? '')};`;
}

/** Each rule as its attribute and the source of the rest. */
function rulesOf(field: Field, { table, key }: Plan): [string, string][] {
  const { name, type, choices, forms } = field;
  const column = field.column!;
  const rule = (validator: string, options: Record<string, string | false | undefined> = {}): string =>
    [literal(validator), object({ ...options, on: options.on ?? (!forms.update && "'create'") })]
      .filter(Boolean)
      .join(', ');
  const lookUp = (parent: string, target: string): Record<string, string | false> => ({
    table: literal(parent),
    column: target !== name && literal(target),
  });
  const isLeftOut = column.default === 'computed' && field !== key;
  const where = `(query, model) => query.where(${literal(table!.key.name)}, '!=', ${member('model', key.name)}${key.type === 'integer' ? '' : ' || null'})`;
  const checks = [
    (type === 'integer' || type === 'bigint') && rule('integer', { cast: type === 'integer' && 'true' }),
    (type === 'float' || type === 'decimal') && rule('number', { cast: type === 'float' && 'true' }),
    type === 'boolean' && rule('boolean', { cast: column.isNullable && 'true' }),
    DATE_RULES[type] && (forms.update ? DATE_RULES[type] : rule('string')),
    choices && rule('in', { range: literal(choices) }),
    (type === 'text' || type === 'other') && !choices && rule('string', { max: column.length?.toString() }),
    type === 'text' && /(?:^|_)e_?mail$|[a-z]Email$/.test(name) && (column.length ?? 99) > 20 && rule('email'),
    column.parent &&
      isPlainName(column.parent.column) &&
      rule('exist', lookUp(column.parent.table, column.parent.column)),
    column.isUnique &&
      [column.name, table!.key.name].every(isPlainName) &&
      rule('unique', { ...lookUp(table!.name, column.name), where: field !== key && where }),
  ];
  const required =
    isRequired(column, field === key) &&
    rule('required', { except: isLeftOut && "'create'", on: isPassword(name) && !isLeftOut ? "'create'" : undefined });
  return [required, ...checks].flatMap((source) => (source ? [[name, source] as [string, string]] : []));
}

/** Attributes share a line where their rule is the same. Those that ask the database come last. */
function rulesMethod(rules: [string, string][]): string {
  const names = new Map<string, string[]>();
  for (const [name, source] of rules) names.set(source, [...(names.get(source) ?? []), name]);
  const rank = (source: string): number =>
    source.startsWith("'required'") ? 0 : /^'(?:email|exist|unique)'/.test(source) ? 2 : 1;
  const all = [...names].sort(([a], [b]) => rank(a) - rank(b));
  const sources = all.map(([source, list]) => `[${literal(list.length === 1 ? list[0]! : list)}, ${source}],`);
  return `  override rules(): Rules<this> {\n    return [\n${lines(6, sources)}\n    ];\n  }`;
}

function labelsMethod(fields: Field[]): string | false {
  const own = fields.filter(({ name, label }) => label !== labelFromName(name));
  const entries = own.map(({ name, label }) => `${property(name)}: ${literal(label)},`);
  return (
    own.length > 0 &&
    `  override attributeLabels(): Record<string, string> {\n    return {\n${lines(6, entries)}\n    };\n  }`
  );
}

export function searchFile(plan: Plan): string {
  const fields = listedFields(plan);
  const ruleOf = ({ type, choices }: Field): string => {
    if (choices) return `'in', { range: ${literal(choices)} }`;
    if (type === 'integer' || type === 'bigint') return "'integer'";
    return type === 'float' || type === 'decimal' ? "'number'" : type === 'boolean' ? "'boolean'" : "'string'";
  };
  const others = fields.filter(({ isAttribute, name, label }) => !isAttribute && label !== labelFromName(name));
  const own = `new ${plan.modelClass}().attributeLabels()`;
  const labels = [`...${own}`, ...others.map(({ name, label }) => `${property(name)}: ${literal(label)}`)];
  return `import { Model, type Rules } from 'mullion';
import ${plan.modelClass} from ${specifier(plan.files.search, plan.files.model)};

/** The list's row of filters. An attribute has an input there if it has a rule here. */
export default class ${plan.name}Search extends Model {
${lines(
  2,
  fields.map(({ name }) => `${name} = '';`),
)}

${rulesMethod(fields.map((field) => [field.name, ruleOf(field)]))}

  override attributeLabels(): Partial<Record<string, string>> {
    return ${others.length === 0 ? own : `{ ${labels.join(', ')} }`};
  }
}
`;
}
