import type { Expression, RawBuilder, Sql } from 'kysely';
import type { Database } from './database.js';

export type Condition = RawBuilder<boolean>;

/** How one kind of database compares. Every value is bound. */
interface Comparisons {
  /** Whether a value holds some text, in any case. */
  contains(sql: Sql, value: Expression<unknown>, part: string): Condition;
  /** Whether a value is one of those that these texts spell. */
  isAmong(sql: Sql, value: Expression<unknown>, texts: string[]): Condition;
}

const spellsNumber = (text: string): boolean => String(Number(text)) === text && Number.isFinite(Number(text));

const STANDARD: Comparisons = {
  contains: (sql, value, part) => sql`lower(${value}) like lower(${`%${part.replace(/[!%_[]/g, '!$&')}%`}) escape '!'`,
  isAmong: (sql, value, texts) => sql`${value} in (${sql.join(texts)})`,
};

// SQLite's `like` knows the cases of ASCII alone, and PostgreSQL's those of its locale. So their patterns list the cases.
const BY_DATABASE: Record<string, Comparisons | undefined> = {
  SqliteIntrospector: {
    contains: (sql, value, part) => sql`${value} glob ${`*${inAnyCase(part, /[*?[]/, '[$&]')}*`}`,
    // A computed value has no type to convert the text to.
    isAmong: (sql, value, texts) =>
      sql`${value} in (${sql.join([...texts, ...texts.filter(spellsNumber).map(Number)])})`,
  },
  PostgresIntrospector: {
    ...STANDARD,
    contains: (sql, value, part) => sql`cast(${value} as text) ~ ${inAnyCase(part, /[$()*+.?[\\\]^{|}]/, '\\$&')}`,
  },
  MysqlIntrospector: {
    contains: (sql, value, part) =>
      sql`instr(lower(convert(${value} using utf8mb4)) collate utf8mb4_bin, lower(convert(${part} using utf8mb4))) > 0`,
    isAmong(sql, value, texts) {
      const loosely = STANDARD.isAmong(sql, value, texts);
      if (texts.every(spellsNumber)) return loosely;
      // MySQL would take "Draft" for "draft", and "7 dwarfs" for 7.
      return sql`${loosely} and cast(convert(${value} using utf8mb4) as binary) in (${sql.join(texts)})`;
    },
  },
};

export function comparisonsOf(db: Database): Comparisons {
  return BY_DATABASE[db.introspection.constructor.name] ?? STANDARD;
}

/** A pattern in which each letter is the set of its cases, as `[éÉ]`, and each special character is escaped. */
function inAnyCase(text: string, special: RegExp, escaped: string): string {
  return Array.from(text, (character) => {
    const upper = character.toUpperCase();
    const forms = [character, character.toLowerCase(), upper, upper.toLowerCase(), upper === 'Σ' ? 'ς' : character];
    const cases = [...new Set(forms)].filter((form) => [...form].length === 1);
    return cases.length > 1 ? `[${cases.join('')}]` : character.replace(special, escaped);
  }).join('');
}
