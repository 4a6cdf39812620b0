import { isEmpty } from '../checks.js';
import { errors } from '../errors.js';
import type { Subject } from '../subject.js';
import { expectOption, INVALID, Validator } from '../validator.js';
import { hasRow, type Query } from './find-row.js';

export abstract class LookupValidator extends Validator {
  /** Gives, or promises, what it found. Anything falsy, or an empty list, means that it found nothing. */
  lookup: ((value: string, subject: Subject) => unknown) | undefined = undefined;
  /** In place of `lookup`: a table of `app.db`. */
  table: string | undefined = undefined;
  /** The default is the attribute's name. */
  column: string | undefined = undefined;
  /** Narrows the table's query, as to leave out the row that is being edited. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Kysely's builder, and the rule's own model.
  where: ((query: any, model: any) => unknown) | undefined = undefined;

  override init(): void {
    const { lookup, table, column, where } = this;
    if (table === undefined) {
      expectOption(typeof lookup === 'function', 'lookup', 'a function that finds a value, unless there is a "table"');
      expectOption(column === undefined && where === undefined, 'table', 'given for "column" and "where"');
    } else {
      expectOption(typeof table === 'string' && lookup === undefined, 'table', 'a name, and given without "lookup"');
      expectOption(where === undefined || typeof where === 'function', 'where', 'a function that narrows a query');
    }
  }

  /**
   * Undefined for a value that the column cannot hold, and for anything but text or a number, which never reaches a
   * query: `{ $ne: '' }` would find everything.
   */
  protected async finds(value: unknown, subject: Subject): Promise<boolean | undefined> {
    if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'bigint') return undefined;
    if (!this.lookup) return this.#hasRow(value, subject);
    const found = await this.lookup(String(value), subject);
    return Boolean(found) && !isEmpty(found);
  }

  #hasRow(value: string | number | bigint, { attribute, model, context }: Subject): Promise<boolean | undefined> {
    const { app } = context as { app?: { db: { selectFrom(table: string): Query } } };
    if (app === undefined) throw errors.MULLION_RULE_NEEDS_CONTEXT(`table: '${this.table}'`, 'the database');
    const { table, column = attribute, where } = this;
    return hasRow(app.db.selectFrom(table!), column, value, (query) => {
      const narrowed = (where ? where(query, model) : query) as Query | undefined;
      expectOption(typeof narrowed?.executeTakeFirst === 'function', 'where', 'a function that returns the query');
      return narrowed;
    });
  }
}

export class UniqueValidator extends LookupValidator {
  async validate(subject: Subject): Promise<void> {
    const found = await this.finds(subject.value, subject);
    if (found !== false) this.fail(subject, found ? '{attribute} is already taken.' : INVALID);
  }
}

export class ExistValidator extends LookupValidator {
  /** Accepts a list, each of whose items is looked up. */
  allowArray = false;

  override get takesStructures(): boolean {
    return this.allowArray;
  }

  async validate(subject: Subject): Promise<void> {
    const { value } = subject;
    for (const item of new Set<unknown>(this.allowArray && Array.isArray(value) ? value : [value])) {
      const found = await this.finds(item, subject);
      if (!found) return this.fail(subject, found === false ? '{attribute} was not found.' : INVALID);
    }
  }
}
