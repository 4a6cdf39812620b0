import { cpSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Kysely, sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { describeOnEachDatabase } from '../../support/databases.js';
import { failure, makeSite } from '../../support/site.js';
import { generateCrud, runIn, starterSite, userOf } from './site.js';

const model = (name: string, fields: string, rules: string) => `import { Model as Base, type Rules } from 'mullion';
export default class ${name} extends Base {
  ${fields}
  override rules(): Rules<this> { return [${rules}]; }
}`;

const POST = model(
  'Post',
  `id: number | null = null; title = ''; slug = ''; body = ''; views = 0; published = false; status = 'draft'; day = '';
  email = ''; tags: string[] = []; cover = null; password = ''; passwordRepeat = ''; origin = 'form';
  override attributeLabels() { return { views: 'Times "seen" %>' }; }`,
  `[['title', 'slug', 'email', 'day', 'password'], 'required'], ['title', 'string', { min: 12, max: 40 }],
  ['slug', 'match', { pattern: /^[a-z0-9-]+$/ }], [['body', 'passwordRepeat'], 'safe'], ['views', 'integer', { min: 5 }],
  ['published', 'boolean'], ['status', 'in', { range: ['draft', 'live'] }], ['day', 'date'], ['email', 'email'],
  ['tags', 'in', { range: ['a', 'b'], allowArray: true }], ['cover', 'file'], ['password', 'compare']`,
);

/** A site with no database, and pages for two models. */
async function siteOfModels() {
  const root = starterSite({
    'models/Post.ts': POST,
    'models/Record.ts': model(
      'Record',
      `id = ''; code = '';`,
      `[['id', 'code'], 'required'], ['code', 'match', { pattern: /^\\d-x$/ }]`,
    ),
  });
  const output = await generateCrud(root, 'Post');
  return { root, output, moduleOutput: await generateCrud(root, 'old/record', { module: 'admin' }) };
}

test('models alone give pages that work, and pass their own tests', async () => {
  const { root, output, moduleOutput } = await siteOfModels();
  expect(output).toContain('The list is at /post');
  expect(output).toMatch(/no database, so the rows are kept in app\.state.*runtime\//);
  expect(output).toMatch(/Guests are refused.*no login page yet.*accessRules\(\) in controllers\/PostController\.ts/);
  expect(output).toContain('There is nowhere to keep "cover"');
  expect(moduleOutput).toContain('No value that was tried is valid for "code"');

  expect(await runIn(root, 'vitest')).toMatch(/Tests +5 passed \| 1 skipped/);

  const user = await userOf(root);
  expect((await user.newVisitor().get('/post')).status).toBe(403);
  const values = {
    slug: 's',
    email: 'a@example.com',
    day: '2030-01-01',
    password: 'tulip',
    passwordRepeat: 'tulip',
    views: '7',
  };
  const form = await user.get('/post/create');
  const titles = ['<b>The first post', 'The second post', 'The third post'];
  await Promise.all(titles.map((title) => form.submit({ Post: { ...values, title } })));
  const list = await (await userOf(root)).get('/post');
  expect(list.text).toContain('&lt;b&gt;The first post');
  expect(list.text).not.toContain('tulip');
  expect((await user.get('/post/delete?id=1')).status).toBe(405);
  const left = await (await user.get('/post')).submit({ selection: ['1', '3'] }, { form: 'post-selection' });
  expect(left.text).toContain('2 posts are deleted.');
  expect(titles.filter((title) => left.text.includes(title.slice(3)))).toHaveLength(1);
}, 300_000);

test.each([
  [{}, {}, 'there is no models/Post.ts, and the configuration has no "db"'],
  [{ 'models/Post.ts': POST }, { table: 'post' }, '--table needs a database'],
  [{ 'models/Post.ts': model('Post', `title = '';`, '') }, {}, 'has no attribute with a rule'],
  [{ 'models/Post.ts': 'export default class {}' }, {}, 'Model'],
  [{ 'models/Post.ts': POST, 'models/PostSearch.js': 'mine' }, {}, 'models/PostSearch.js already exists'],
  [{ 'models/Post.ts': POST, 'views/post/form.eta': 'mine' }, {}, 'views/post/form.eta already exists'],
])('writes nothing for %#', async (files, options, message) => {
  const root = makeSite({ 'views/site/index.eta': '', ...files });
  expect((await failure(() => generateCrud(root, 'Post', options))).message).toContain(message);
  expect(readdirSync(root)).not.toContain('controllers');
  for (const [name, text] of Object.entries(files)) expect(readFileSync(path.join(root, name), 'utf8')).toBe(text);
});

const TYPES: Record<string, { serial: string; moment: string; blob: string; json: string }> = {
  SQLite: { serial: 'integer', moment: 'datetime', blob: 'blob', json: 'json' },
  PostgreSQL: { serial: 'serial', moment: 'timestamptz', blob: 'bytea', json: 'jsonb' },
  MariaDB: { serial: 'integer auto_increment', moment: 'datetime', blob: 'blob', json: 'json' },
};

function schemaFor(database: string) {
  const { serial, moment, blob, json } = TYPES[database]!;
  const statements = [
    `create table country (code varchar(3) primary key, name varchar(40) not null, big bigint)`,
    `insert into country values ('de', 'Germany', 9007199254740993), ('a/b', 'Slashland', 10)`,
    `create table blog_posts (id ${serial} primary key, title varchar(80) not null, slug varchar(80) not null unique,
      country_code varchar(3) not null, status varchar(9) not null default 'draft' check (status in ('draft', 'it''s live')),
      published boolean not null default true, featured boolean, body text, views integer not null default 0 check (views >= 0),
      price decimal(8, 2), day date, opens time, seen ${moment}, created_at ${moment} not null default current_timestamp,
      cover ${blob}, extra ${json}, foreign key (country_code) references country (code))`,
    `create table "Order Items" ("item no" ${serial} primary key, "select" varchar(20) not null, "errors" varchar(20), "unit.price" real,
      "2nd" varchar(20) unique, "größe" integer, "it's %> */" varchar(20), "First Name" varchar(20), "firstName" varchar(20))`,
    `create table note (note_id ${serial} primary key, note_text text not null, is_done boolean not null default false, stars integer)`,
    `create table pair (a integer, b integer, primary key (a, b))`,
    `create view names as select name from country`,
  ];
  return statements.map((text) => (database === 'MariaDB' ? text.replaceAll('"', '`') : text));
}

/** The site's own connection to the database that `db` is on. */
async function configFor(database: string, db: Kysely<unknown>) {
  const login = async (query: string) => JSON.stringify((await sql.raw(query).execute(db)).rows[0]);
  const [imports, dialect] =
    database === 'SQLite'
      ? [
          `import { createRequire } from 'node:module';\nconst Sqlite = createRequire(import.meta.url)('libsql');`,
          `SqliteDialect({ database: new Sqlite(app.getAlias('@app/site.db')) })`,
        ]
      : database === 'MariaDB'
        ? [
            `import { createPool } from 'mysql2';`,
            `MysqlDialect({ pool: createPool(${await login(`select @@socket socketPath, database() as \`database\`, 'root' user`)}) as never })`,
          ]
        : [
            `// @ts-ignore\nimport pg from 'pg';`,
            `PostgresDialect({ pool: new pg.Pool(${await login(`select current_setting('unix_socket_directories') as host, current_database() as database, 'test' as user`)}) })`,
          ];
  return `import * as kysely from 'kysely';\nimport { defineConfig } from 'mullion';\n${imports}
    export default defineConfig({ csp: true, theme: 'basic', db: (app) => ({ dialect: new kysely.${dialect} }) });`;
}

const NOTE = `import { Model, type Rules } from 'mullion';
export default class Note extends Model {
  noteText = ''; isDone = false; stars = 0;
  override rules(): Rules<this> { return [['noteText', 'required'], ['isDone', 'boolean'], ['stars', 'integer', { min: 3 }]]; }
}`;

describeOnEachDatabase((database, open) => {
  test('tables give pages that work, and pass their own tests, the compiler and the check', async () => {
    const server = new Kysely<unknown>({ dialect: await open() });
    onTestFinished(() => server.destroy());
    const root = starterSite({
      'mullion.config.ts': await configFor(database, server),
      'models/Note.ts': NOTE,
      '.env': 'A=1',
    });
    const db = (await userOf(root)).app.db as Kysely<any>;
    for (const statement of schemaFor(database)) await sql.raw(statement).execute(db);

    const refusal = async (name: string, options = {}) =>
      (await failure(() => generateCrud(root, name, options))).message;
    expect(await refusal('Contry')).toMatch(
      /no models\/Contry\.ts, and the database has no table.*Did you mean "country"/,
    );
    expect(await refusal('Note', { table: 'nope' })).toContain('has no table "nope"');
    expect(await refusal('Pair')).toContain('a key of several columns (a, b)');
    expect(await refusal('Names')).toContain('is a view');

    expect(await generateCrud(root, 'BlogPost')).toMatch(
      /table "blog_posts"[^]*Guests are refused[^]*leave out "cover"/,
    );
    await generateCrud(root, 'Item', { table: 'Order Items' });
    for (const name of ['country', 'Note']) await generateCrud(root, name);
    expect(await refusal('BlogPost')).toContain('already exists');
    const model = readFileSync(path.join(root, 'models/BlogPost.ts'), 'utf8');
    expect(model).toContain(`['status', 'in', { range: ['draft', 'it\\'s live'] }]`);
    expect(model).toContain(`['country_code', 'exist', { table: 'country', column: 'code' }]`);
    expect(model).toContain('published = true;');

    expect(await runIn(root, 'vitest')).toMatch(/Tests +12 passed/);
    expect(await db.selectFrom('blog_posts').selectAll().execute()).toEqual([]);

    const user = await userOf(root);
    const form = await user.get('/blog-post/create');
    const values = { title: 'One', slug: 'one', country_code: 'de' };
    const post = await form.submit({
      BlogPost: { ...values, published: false, day: '2030-12-31', seen: '2030-12-31T23:59' },
    });
    expect(post.text).toMatch(/>2030-12-31<[^]*>2030-12-31 23:59:00</);
    const stored = () => db.selectFrom('blog_posts').selectAll().executeTakeFirstOrThrow();
    const first = await stored();
    expect(first).toMatchObject({ featured: null, body: null, price: null, status: 'draft', views: 0 });
    expect(Number(first.published)).toBe(0);
    await (await post.click('Update')).submit({ BlogPost: { featured: '0', day: '' } });
    expect(await stored()).toEqual({ ...first, featured: database === 'PostgreSQL' ? false : 0, day: null });
    expect((await user.get('/blog-post?BlogPostSearch[published]=0')).text).toContain('>One<');
    expect((await user.get('/blog-post?BlogPostSearch[published]=1')).text).not.toContain('>One<');

    expect((await form.submit({ BlogPost: values })).text).toContain('Slug is already taken.</');
    const refused = await form.submit({ BlogPost: { ...values, slug: 'two', views: '-1' } });
    expect([refused.status, refused.text.includes('The database refused these values')]).toEqual([422, true]);

    const countries = await user.get('/country?country-grid-sort=big');
    expect(countries.text).toMatch(/>10<[^]*>9007199254740993</);
    const left = await countries.submit({ selection: ['de', 'a/b'] }, { form: 'country-selection' });
    expect(left.text).toMatch(/The country is deleted[^]*cannot be deleted[^]*Germany/);

    if (database !== 'SQLite') return;
    // The compiler and the check are slow to start, so one run of each takes the pages of models too.
    const other = (await siteOfModels()).root;
    for (const folder of ['controllers', 'models', 'modules', 'test', 'views'])
      cpSync(path.join(other, folder), path.join(root, folder), { recursive: true });
    expect(await runIn(root, 'tsc')).toBe('');
    expect(await runIn(root, 'check')).toContain('no problems');
  }, 300_000);
});
