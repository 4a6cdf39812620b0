import type { Dialect } from './catalogs.js';

export type ValueType =
  'text' | 'integer' | 'bigint' | 'decimal' | 'float' | 'boolean' | 'date' | 'time' | 'dateTime' | 'other';

export interface Column {
  name: string;
  type: ValueType | 'binary';
  /** Its type in SQL, in lower case. */
  declared: string;
  isNullable: boolean;
  /** Whether the database numbers or computes it. */
  isAutomatic: boolean;
  isUnique: boolean;
  isJson: boolean;
  default: { value: string } | 'computed' | undefined;
  length: number | undefined;
  choices: string[] | undefined;
  /** What a foreign key refers to. `sample` is a value that is there. */
  parent: { table: string; column: string; sample?: string } | undefined;
}

export interface Table {
  /** As a query names it. */
  name: string;
  dialect: Dialect;
  columns: Column[];
  key: Column;
}

/** One value of a row: an attribute of the model, a column of the table, or both. */
export interface Field {
  /** The property of the model and of a row. It is always an identifier. */
  name: string;
  label: string;
  type: ValueType | 'list';
  column?: Column;
  isAttribute: boolean;
  /** Whether a row has it. */
  isStored: boolean;
  /** Which of the two forms have an input for it. */
  forms: { create: boolean; update: boolean };
  /** The field's `type`, if `form.field` would not find it by itself. */
  input?: string;
  choices?: (string | number)[];
  /** Whether the form for a new row is refused if this is left as it starts. */
  mustBeFilled: boolean;
  /** Valid input for the generated test. The second, if there is one, is what the test changes it to. */
  samples: (string | boolean | string[])[];
}

/** All that the generated files are made from. */
export interface Plan {
  /** Such as `BlogPost`, which starts the name of each class. */
  name: string;
  /** The controller's route, such as `admin/blog-post`. */
  route: string;
  /** Paths from the site's folder. */
  files: Record<'controller' | 'model' | 'search' | 'store' | 'views' | 'test', string>;
  /** What the generated code calls the model's class. */
  modelClass: string;
  /** Whether the model is the author's own. */
  hasModel: boolean;
  formName: string;
  scenarios: { create?: string; update?: string };
  fields: Field[];
  key: Field;
  /** Without one, the rows are kept in `app.state`. */
  table: Table | undefined;
  site: {
    configFile: string | undefined;
    hasEnvFile: boolean;
    hasDatabase: boolean;
    /** Whether its own views print every flash message already. */
    showsFlashes: boolean;
  };
  /** Why the generated test cannot add a row, if it cannot. */
  obstacle: string | undefined;
}

/** As many as fit on a laptop's screen, beside the checkboxes and the links. */
const MOST_COLUMNS = 5;

export const isSecret = ({ name }: Pick<Field, 'name'>): boolean => /password|secret|token/i.test(name);

/** Those of the page for one row. */
export function shownFields({ fields }: Plan): Field[] {
  return fields.filter((field) => field.isStored && !isSecret(field));
}

/** Those of the list, and so of the search model. */
export function listedFields(plan: Plan): Field[] {
  const shown = shownFields(plan);
  const short = shown.filter(({ input }) => input !== 'textarea');
  // The list numbers its rows, so a key that nobody typed is the first to go.
  const telling = short.filter((field) => field !== plan.key || field.forms.create);
  const listed = short.length > MOST_COLUMNS ? telling : short.length > 1 ? short : shown;
  const title = titleField(plan);
  const first = listed.filter((field) => field !== title).slice(0, MOST_COLUMNS - (title ? 1 : 0));
  return listed.filter((field) => field === title || first.includes(field));
}

/** The one that names a row in a heading. */
export function titleField(plan: Plan): Field | undefined {
  const texts = shownFields(plan).filter(
    ({ type, input, choices }) => type === 'text' && input !== 'textarea' && !choices,
  );
  return texts.find(({ name }) => /title|name|subject/i.test(name)) ?? texts[0];
}
