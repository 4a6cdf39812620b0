import { readFileSync } from 'node:fs';
import { CamelCasePlugin, Kysely, sql } from 'kysely';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { migrate, Model, SqlDataProvider } from '../../../src/index.js';
import { listMigrations, revert } from '../../../src/services/db/migrations.js';
import { makeApp } from '../../support/app.js';
import { describeOnEachDatabase } from '../../support/databases.js';
import { failure } from '../../support/site.js';

const manual = readFileSync(new URL('../../../docs/database.md', import.meta.url), 'utf8');
const MIGRATION = /^`migrations\/001-posts.ts`\n\n```ts\n([^]*?)^```/m.exec(manual)![1];
const UNIQUE_RULE = new Function(`return ${/^\s*(\['slug', 'unique'.*\]),$/m.exec(manual)![1]}`)();

const TABLES = [
  'create table author (id integer primary key, name varchar(50))',
  `create table post (id integer primary key, slug varchar(50), author_id integer, price decimal(5, 2), day date)`,
  `insert into author values (0, 'nobody'), (1, 'ada'), (2, 'bob'), (3, 'cy')`,
  `insert into post values (1, 'hello', 1, 1.5, '2026-03-01'), (2, '7', 2, 2, null), (3, 'cc', 1, 2, null),
    (4, 'a', 2, 2, null), (5, 'eeee', 3, 2, null)`,
];

/** The first error of a model with these fields, or undefined. */
async function errorOf(db: unknown, rule: unknown[], fields: object) {
  class Post extends Model {
    id: unknown = null;
    slug: unknown = undefined;
    rules(): any {
      return [rule];
    }
  }
  const model = Object.assign(new Post(), fields);
  return (await model.validate({ app: { db } } as any)) ? undefined : model.errors.slug[0];
}

describeOnEachDatabase((name, open) => {
  let db: Kysely<any>;
  beforeAll(async () => {
    db = new Kysely({ dialect: await open() });
    for (const statement of TABLES) await sql.raw(statement).execute(db);
  });
  afterAll(() => db.destroy());

  describe("the manual's migration", () => {
    it('makes a table that numbers its rows and keeps slugs unique, and is undone', async () => {
      const { app } = await makeApp({ 'migrations/001-posts.ts': MIGRATION }, { db: { dialect: await open() } });
      const posts: Kysely<any> = app.db;
      expect([await migrate(app), await migrate(app)]).toEqual([['001-posts'], []]);
      expect((await listMigrations(app))[0].executedAt).toBeInstanceOf(Date);
      const add = (slug: string) => posts.insertInto('post').values({ slug, title: 'Hello' }).execute();
      await add('hello');
      await add('again');
      expect((await failure(() => add('hello'))).message).toMatch(/unique|duplicate/i);
      expect(await posts.selectFrom('post').select(['id', 'slug']).orderBy('id').execute()).toEqual([
        { id: 1, slug: 'hello' },
        { id: 2, slug: 'again' },
      ]);
      expect([await revert(app), await posts.introspection.getTables()]).toEqual(['001-posts', []]);
    });
  });

  describe('exist', () => {
    const exist = (target: string, slug: unknown, options = {}) => {
      const [table, column] = target.split('.');
      return errorOf(db, ['slug', 'exist', { table, column, ...options }], { slug });
    };

    it.each([
      ['post.slug', 'hello'],
      ['post.slug', '7'],
      ['post.slug', 7],
      ['author.id', 0],
      ['author.id', '2'],
      ['author.id', 2n],
      ['post.price', '1.50'],
      ['post.price', 1.5],
      ['post.day', '2026-03-01'],
    ])('finds in %s the value %o', async (target, value) => {
      expect(await exist(target, value)).toBeUndefined();
    });

    it.each([
      ['post.slug', 0],
      ['post.slug', 'hello\0'],
      ['post.slug', 'a\0b'],
      ['post.slug', '\ud800'],
      ['post.slug', "' or ''='"],
      ['author.id', 99999999999],
      ['author.id', '9'.repeat(400)],
      ['author.id', 1e300],
      ['author.id', Infinity],
      ['author.id', 1.5],
      ['author.id', 'abc'],
      ['author.id', '1 or 2'],
      ['post.price', '1.5 each'],
      ['post.day', 'soon'],
      ['post.day', '2026-02-31'],
      ['post.day', '2026-03-01 or so'],
    ])('does not find in %s the value %o', async (target, value) => {
      expect(await exist(target, value)).toMatch(/^Slug (?:was not found|is invalid)\.$/);
    });

    it('looks up each item of a list', async () => {
      expect(await exist('author.id', [1, '2'], { allowArray: true })).toBeUndefined();
      expect(await exist('author.id', [1, 'x'], { allowArray: true })).toBeDefined();
    });

    it("throws the site's own mistakes", async () => {
      expect((await failure(() => exist('nowhere.id', 1))).message).toMatch('nowhere');
    });

    if (name === 'MariaDB') {
      it("refuses what is outside the column's character set", async () => {
        await sql`create table old (name varchar(9) character set latin1)`.execute(db);
        expect(await exist('old.name', '😀')).toBe('Slug is invalid.');
      });
    }

    if (name === 'SQLite') {
      it('finds a number in a column that has no type', async () => {
        await sql`create view doubled as select id * 2 as id from author`.execute(db);
        expect(await exist('doubled.id', 6)).toBeUndefined();
      });
    }
  });

  describe('unique', () => {
    const taken = 'Slug is already taken.';

    it.each([
      [1, 'hello', undefined],
      [2, 'hello', taken],
      [null, 'hello', taken],
      [undefined, 'hello', taken],
      [null, 'new', undefined],
      [null, 0, undefined],
      [null, 7, taken],
      [null, 'a\0b', 'Slug is invalid.'],
    ])("by the manual's rule, for the id %o and the slug %o", async (id, slug, error) => {
      expect(await errorOf(db, UNIQUE_RULE, { id, slug })).toBe(error);
    });

    it('reads "not equal to null" within a larger condition too', async () => {
      const where = (query: any, { id }: any) =>
        query.where((eb: any) => eb.or([eb('id', '<>', id), eb('id', '=', 0)])).where('author_id', '=', 1);
      const errors = ['hello', 'a'].map((slug) => errorOf(db, ['slug', 'unique', { table: 'post', where }], { slug }));
      expect(await Promise.all(errors)).toEqual([taken, undefined]);
    });
  });

  describe('SqlDataProvider', () => {
    const posts = () => db.selectFrom('post');
    const joined = () => posts().innerJoin('author', 'author.id', 'post.author_id');
    const sortBy = { size: sql`length(slug)`, number: 'post.id' };
    const rows = (query: any, keys: string[], offset = 0, limit?: number, database = db) => {
      const sort = keys.map(
        (key) => ({ key: key.replace('-', ''), direction: key[0] === '-' ? 'desc' : 'asc' }) as const,
      );
      return new SqlDataProvider<any>(database, query, { sortBy }).rows({ offset, limit, sort, language: 'en' });
    };
    const slugs = async (...args: Parameters<typeof rows>) => (await rows(...args)).map(({ slug }) => slug).join();

    it.each<[string, () => any, number]>([
      ['a table', () => posts().selectAll().orderBy('id'), 5],
      ['nothing', () => posts().selectAll().where('id', '=', 9), 0],
      ['a join', () => joined().selectAll(), 5],
      ['two columns of one name', () => joined().select(['post.id', 'author.id', 'name as writer']), 5],
      ['two aliases of one name', () => joined().select(['post.id as key', 'author.id as key']), 5],
      ['distinct rows', () => posts().select('author_id').distinct(), 3],
      ['distinct rows of a join', () => joined().selectAll('author').select('post.author_id as id').distinct(), 3],
      ['groups of a join', () => joined().select(['post.id', 'author.id']).groupBy(['post.id', 'author.id']), 5],
      [
        'some groups',
        () =>
          posts()
            .select('author_id')
            .groupBy('author_id')
            .having(sql`count(*)`, '>', 1),
        2,
      ],
      ['an aggregate', () => posts().select(({ fn }) => fn.max('id').as('last')), 1],
      ['a union', () => posts().select('id').union(db.selectFrom('author').select('id')), 6],
      [
        'a common table',
        () =>
          db
            .with('few', () => posts().selectAll().where('id', '<', 3))
            .selectFrom('few')
            .selectAll(),
        2,
      ],
    ])('counts %s', async (_, query, count) => {
      expect([await new SqlDataProvider(db, query()).count(), (await rows(query(), [])).length]).toEqual([
        count,
        count,
      ]);
    });

    it('counts in a transaction', async () => {
      const count = (within: Kysely<any>) =>
        new SqlDataProvider(within, within.selectFrom(['post', 'author']).selectAll().distinct()).count();
      expect(await db.transaction().execute(count)).toBe(20);
    });

    it("pages, and sorts by the visitor's order before its own", async () => {
      const query = joined().selectAll().orderBy('post.id', 'desc');
      const pages = [
        slugs(query, [], 1, 2),
        slugs(query, ['name'], 3),
        slugs(query, ['size'], 0, 3),
        slugs(query, ['number'], 4),
      ];
      expect(await Promise.all(pages)).toEqual(['a,cc', '7,eeee', 'a,7,cc', 'eeee']);
    });

    it('sorts distinct rows, and a union, by an expression', async () => {
      const distinct = posts().select('slug').distinct().orderBy('slug', 'desc');
      expect(await rows(distinct, ['size'], 0, 2)).toEqual([{ slug: 'a' }, { slug: '7' }]);
      const union = posts().select('slug').union(db.selectFrom('author').select('name as slug')).orderBy('slug');
      expect([await slugs(union, ['-size'], 0, 5), await slugs(union, ['-slug'], 0, 2)]).toEqual([
        'nobody,hello,eeee,ada,bob',
        'nobody,hello',
      ]);
    });

    if (name === 'PostgreSQL') {
      it('keeps the rows that DISTINCT ON chose, however they are sorted', async () => {
        const latest = posts()
          .distinctOn('author_id')
          .select(['slug', 'price as cost'])
          .orderBy('author_id', 'desc')
          .orderBy('post.id', 'desc');
        expect(await new SqlDataProvider(db, latest).count()).toBe(3);
        const sorted = [[], ['slug'], ['-size'], ['number'], ['cost']].map((keys) => slugs(latest, keys));
        expect(await Promise.all(sorted)).toEqual(['eeee,a,cc', 'a,cc,eeee', 'eeee,cc,a', 'cc,a,eeee', 'eeee,a,cc']);
        expect(await rows(latest, ['slug'], 1, 1)).toEqual([{ slug: 'cc', cost: '2.00' }]);
      });

      it('does so under a plugin that renames columns', async () => {
        const camel = db.withPlugin(new CamelCasePlugin());
        const query = camel
          .selectFrom('post')
          .distinctOn('authorId')
          .select(['authorId', 'id as postId'])
          .orderBy('authorId')
          .orderBy('id');
        expect(await rows(query, ['-postId', 'authorId'], 0, 1, camel)).toEqual([{ authorId: 3, postId: 5 }]);
      });
    }
  });
});
