import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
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

test('models alone give pages that pass the check, the compiler and their own tests', async () => {
  const root = starterSite({
    'models/Post.ts': POST,
    'models/Record.ts': model(
      'Record',
      `id = ''; code = '';`,
      `[['id', 'code'], 'required'], ['code', 'match', { pattern: /^\\d-x$/ }]`,
    ),
  });
  const output = await generateCrud(root, 'Post');
  expect(output).toContain('The list is at /post');
  expect(output).toMatch(/no database, so the rows are kept in app\.state.*runtime\//);
  expect(output).toMatch(/Guests are refused.*no login page yet.*accessRules\(\) in controllers\/PostController\.ts/);
  expect(output).toContain('There is nowhere to keep "cover"');
  expect(await generateCrud(root, 'old/record', { module: 'admin' })).toContain(
    'No value that was tried is valid for "code"',
  );

  expect(await runIn(root, 'vitest')).toMatch(/Tests +5 passed \| 1 skipped/);
  expect(await runIn(root, 'tsc')).toBe('');
  expect(await runIn(root, 'check')).toContain('no problems');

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
