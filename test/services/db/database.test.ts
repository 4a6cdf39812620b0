import { sql, SqliteDialect } from 'kysely';
import Sqlite from 'libsql';
import { describe, expect, it } from 'vitest';
import { migrate, Model, SqlDataProvider } from '../../../src/index.js';
import { appWith, makeApp } from '../../support/app.js';
import { failure, writeFiles } from '../../support/site.js';

const sqlite = (database = new Sqlite(':memory:')) => ({ dialect: new SqliteDialect({ database: database as any }) });
const creating = (table: string) =>
  `export const up = (db) => db.schema.createTable('${table}').addColumn('id', 'integer').execute();`;

function posts() {
  const database = new Sqlite(':memory:');
  database.exec(`create table post (id integer primary key, title text, author text);
    insert into post (title, author) values ('d', 'ada'), ('bbb', 'bob'), ('cc', 'ada'), ('a', 'bob'), ('e', 'cy')`);
  return sqlite(database);
}

it('opens on first use, and closes with the application', async () => {
  let opened = 0;
  const { app, get } = await appWith(() => 'plain', { db: () => (opened++, posts()) });
  expect([(await get('/')).body, opened]).toEqual(['plain', 0]);
  const count = () => app.db.selectFrom('post').select('id').execute();
  expect([(await count()).length, (await count()).length, opened]).toEqual([5, 5, 1]);
  const { db } = app;
  await app.close();
  expect((await failure(() => db.selectFrom('post').select('id').execute())).message).toMatch('destroyed');
});

it.each([
  [undefined, 'Set the option db'],
  [{}, 'must be { dialect }'],
])('says what is wrong with the option %j', async (db: any, message) => {
  const { app } = await makeApp({}, { db });
  expect(() => app.db).toThrow(message);
});

describe('migrate', () => {
  it('applies each file once, in order, and one that arrives late', async () => {
    const files = {
      'migrations/3-c.js': creating('c'),
      'migrations/1-a.ts': creating('a'),
      'migrations/types.ts': 'throw 1',
    };
    const { app, basePath } = await makeApp(files, { db: sqlite() });
    expect([await migrate(app), await migrate(app)]).toEqual([['1-a', '3-c'], []]);
    writeFiles(basePath, { 'migrations/2-b.ts': creating('b') });
    expect(await migrate(app)).toEqual(['2-b']);
    expect((await app.db.introspection.getTables()).map(({ name }) => name)).toEqual(['a', 'b', 'c']);
  });

  it.each([
    [creating('a'), /The migration 2-bad failed: table "a" already exists/],
    ['export default {}', /2-bad.ts could not be loaded: it must export a function named "up"/],
  ])('names the file that fails, and goes no further', async (source, message) => {
    const files = {
      'migrations/1-a.ts': creating('a'),
      'migrations/2-bad.ts': source,
      'migrations/3-c.ts': creating('c'),
    };
    const { app } = await makeApp(files, { db: sqlite() });
    expect((await failure(() => migrate(app))).message).toMatch(message);
    expect((await app.db.introspection.getTables()).map(({ name }) => name)).not.toContain('c');
  });
});

describe('SqlDataProvider', () => {
  it("pages and sorts a GridView, by the site's own keys only", async () => {
    const view = `<% widget('GridView', { dataProvider: data, id: 'posts', pageSize: 2, columns: ['id', 'author', { label: 'Size', sort: 'size', value: () => '' }] }) %>`;
    function action(this: any) {
      const { db } = this.app;
      const query = db.selectFrom('post').selectAll().where('id', '<', 5).orderBy('id', 'desc');
      return this.render('index', { data: new SqlDataProvider(db, query, { sortBy: { size: sql`length(title)` } }) });
    }
    const { get, logs } = await appWith(action, { db: posts() }, { 'views/site/index.eta': view });
    const ids = async (query: string) =>
      (await get(`/?${query.replace(/page|sort/g, 'posts-$&')}`)).body.match(/(?<=<td[^>]*>)\d/g)?.join();
    const queries = [
      '',
      'page=2',
      'sort=author',
      'sort=-author&page=2',
      'sort=-size',
      'sort=title',
      'sort=id;drop table post',
    ];
    expect([await Promise.all(queries.map(ids)), logs]).toEqual([
      ['4,3', '2,1', '3,1', '3,1', '2,3', '4,3', '4,3'],
      [],
    ]);
  });

  it('counts groups as rows, and gives all the rest without a limit', async () => {
    const { db } = (await makeApp({}, { db: posts() })).app;
    const provider = new SqlDataProvider(
      db,
      db.selectFrom('post').select('author').groupBy('author').orderBy('author'),
    );
    expect(await provider.count()).toBe(3);
    expect(await provider.rows({ offset: 1, limit: undefined, sort: [], language: 'en' })).toEqual([
      { author: 'bob' },
      { author: 'cy' },
    ]);
  });

  it('refuses rows, and a query that is limited already', async () => {
    const { db } = (await makeApp({}, { db: posts() })).app;
    expect(() => new SqlDataProvider(db, [] as any)).toThrow('unexecuted');
    expect(() => new SqlDataProvider(db, db.selectFrom('post').selectAll().limit(2))).toThrow('limited already');
  });
});

describe('unique and exist', () => {
  const check = async (rule: unknown[], value: unknown, hasApp = true) => {
    const { app } = await makeApp({}, { db: posts() });
    const model = Object.assign(
      new (class Post extends Model {
        id = 1;
        title: unknown = undefined;
        rules(): any {
          return [['title', ...rule]];
        }
      })(),
      { title: value },
    );
    return model.validate(hasApp ? ({ app } as any) : undefined);
  };
  const notItself = (query: any, model: any) => query.where('id', '!=', model.id);

  it.each([
    ['unique', { table: 'post' }, 'new', true],
    ['unique', { table: 'post' }, 'd', false],
    ['unique', { table: 'post', where: notItself }, 'd', true],
    ['unique', { table: 'post', where: notItself }, 'cc', false],
    ['exist', { table: 'post', column: 'id' }, '2', true],
    ['exist', { table: 'post', column: 'id' }, 9, false],
    ['exist', { table: 'post' }, "' or ''='", false],
    ['exist', { table: 'post' }, { a: 'd' }, false],
    ['exist', { table: 'post', column: 'author', allowArray: true }, ['ada', 'cy'], true],
    ['exist', { table: 'post', column: 'author', allowArray: true }, ['ada', 'eve'], false],
  ])('%s with %j takes %j: %s', async (name, options, value, expected) => {
    expect(await check([name, options], value)).toBe(expected);
  });

  it.each([
    [{ table: 'post' }, false, 'form.validate(this)'],
    [{ table: 'post', where: () => undefined }, true, 'returns the query'],
    [{ table: 'post', lookup: () => true }, true, 'without "lookup"'],
  ])('says what is wrong with %j', async (options, hasApp, message) => {
    expect((await failure(() => check(['unique', options], 'd', hasApp))).message).toMatch(message);
  });
});
