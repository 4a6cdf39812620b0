import { execFile } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { testApp } from '../../src/testing.js';
import { makeSite } from '../support/site.js';
import { BLOG, startBlog } from './blog-site.js';

async function logIn(app: any, name: string, password: string | undefined) {
  const visitor = await testApp(app);
  return { visitor, page: await (await visitor.get('/admin')).submit({ LoginForm: { name, password } }) };
}

it('serves its pages at pretty URLs, and logs nothing', async () => {
  const { app, logs } = await startBlog();
  const visitor = await testApp(app);
  const post = await (await visitor.get('/')).click('How a sash stays up');
  expect([post.url, post.text]).toEqual([
    '/posts/how-a-sash-stays-up',
    expect.stringContaining('<title>How a sash stays up · Daylight</title>'),
  ]);
  expect((await post.click('anatomy')).url).toBe('/tags/anatomy');
  expect((await visitor.get('/?page=2')).text).toContain('Putty &amp; patience');
  expect((await visitor.get('/archive/')).text).toContain('Tall beats wide');
  expect((await visitor.get('/?language=de')).text).toContain('24. November 2026');
  expect(logs).toEqual([]);
});

it('sets no cookie for someone who only reads', async () => {
  const { app } = await startBlog();
  expect((await app.inject('/')).headers['set-cookie']).toBeUndefined();
});

it('remembers a theme, and has a 404 page for each', async () => {
  const visitor = await testApp((await startBlog()).app);
  expect(await visitor.get('/nowhere')).toMatchObject({
    status: 404,
    text: expect.stringContaining('Nothing out there but sky.'),
  });
  expect((await (await visitor.get('/')).click('Night')).text).toContain('class="lamplit"');
  expect(await visitor.get('/posts/none')).toMatchObject({
    status: 404,
    text: expect.stringMatching(/The lights are out here.*There is no such post/s),
  });
});

it('has a feed and a sidebar that an edit refreshes', async () => {
  const { app, password } = await startBlog();
  const { visitor } = await logIn(app, 'admin', password);
  const feed = await visitor.get('/feed.xml');
  expect([feed.headers['content-type'], feed.text.match(/<entry>/g)?.length]).toEqual([
    'application/atom+xml; charset=utf-8',
    7,
  ]);
  expect(feed.text).toMatch(/^<\?xml/);
  await visitor.get('/');

  const editor = await visitor.get('/admin/posts/1');
  expect(await editor.submit({ PostForm: { slug: 'tall-beats-wide' } })).toMatchObject({
    status: 422,
    text: expect.stringContaining('Another post has this slug.'),
  });
  await editor.submit({ PostForm: { title: 'A <new> title', tag: 'fresh' } });
  expect((await visitor.get('/feed.xml')).text).toContain('<title>A &lt;new&gt; title</title>');
  expect((await visitor.get('/')).text).toContain('href="/tags/fresh"');
});

it('prints a password on the first start only, and keeps its data', async () => {
  const first = await startBlog();
  const other = await startBlog();
  expect(first.password).not.toBe(other.password);
  await first.app.close();
  const again = await startBlog(first.runtimePath);
  expect(again.password).toBeUndefined();
  expect((await logIn(again.app, 'admin', other.password)).page.status).toBe(422);
  expect((await logIn(again.app, 'admin', first.password)).page).toMatchObject({ status: 200, url: '/admin' });
});

it('adds a moderator by a command, who may moderate but not write', async () => {
  const copy = makeSite({ 'package.json': '{ "type": "module" }' });
  cpSync(BLOG, copy, { recursive: true, filter: (file) => !file.endsWith('runtime') });
  symlinkSync(`${BLOG}/../../node_modules`, `${copy}/node_modules`);
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [`${BLOG}/../../dist/cli.js`, 'run', 'account/add', '--name', 'second'],
    { cwd: copy },
  );
  const { app } = await startBlog(`${copy}/runtime`);
  const { visitor, page } = await logIn(app, 'second', /second can log in with the password (\S+)/.exec(stdout)![1]);
  expect([page.status, (await visitor.get('/admin/posts')).status]).toEqual([200, 403]);
  await page.click('Log out second');
  expect((await visitor.get('/admin')).url).toBe('/login');
});
