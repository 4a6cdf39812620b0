import axe from 'axe-core';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { startBlog } from './blog-site.js';

describeInBrowser('the blog in Chromium', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  async function open(javaScriptEnabled = true) {
    const { app, password, logs } = await startBlog();
    const context = await browser.newContext({ javaScriptEnabled, baseURL: await app.listen({ port: 0 }) });
    const page = await context.newPage();
    const problems: string[] = [];
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && problems.push(message.text()));
    onTestFinished(async () => {
      await context.close();
      expect([problems, logs]).toEqual([[], []]);
    });
    const logIn = async () => {
      await page.goto('/admin');
      await page.getByLabel('Name').fill('admin');
      await page.getByLabel('Password').fill(password!);
      await page.getByLabel('Password').press('Enter');
      await page.waitForURL('/admin');
    };
    return { app, page, logIn };
  }

  const sees = (page: Page, text: string) => page.getByText(text).first().waitFor();

  describe.each([true, false])('with JavaScript %s', (javaScript) => {
    it('takes comments, which a moderator edits in a table', async () => {
      const { page, logIn } = await open(javaScript);
      const posts: number[] = [];
      page.on('response', (response) => response.request().method() === 'POST' && posts.push(response.status()));
      await page.goto('/posts/tall-beats-wide');
      await page.getByLabel('Comment').fill('<b>First</b>');
      await page.getByRole('button', { name: 'Send' }).click();
      await sees(page, 'Name is required.');
      expect([posts, await page.getByLabel('Comment').inputValue()]).toEqual([javaScript ? [] : [422], '<b>First</b>']);
      for (const body of ['<b>First</b>', 'Second']) {
        await page.getByLabel('Name').fill('A reader');
        await page.getByLabel('Comment').fill(body);
        await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Send' }).click()]);
        await sees(page, 'Thank you.');
      }

      await logIn();
      await page.selectOption('[name="CommentRow[1][status]"]', 'shown');
      await page.fill('[name="CommentRow[2][body]"]', '');
      await page.getByRole('button', { name: 'Save all' }).click();
      await sees(page, 'Body is required.');
      await page.fill('[name="CommentRow[2][body]"]', 'Still waiting');
      await page.getByRole('button', { name: 'Save all' }).click();
      await sees(page, 'The comments are saved.');
      await page.goto('/posts/tall-beats-wide');
      expect(await page.locator('.comment p + p').allInnerTexts()).toEqual(['<b>First</b>']);
    });

    it('filters the posts, and deletes those that are selected', async () => {
      const { app, page, logIn } = await open(javaScript);
      const titles = () => page.locator('tbody th').allInnerTexts();
      await logIn();
      await page.goto('/admin/posts?posts-page=2');
      await page.getByLabel('Title').fill('TALL');
      await page.getByLabel('Title').press('Enter');
      await expect.poll(titles, { timeout: 10_000 }).toEqual(['Tall beats wide']);
      await page.getByLabel('Select row 1').check();
      page.once('dialog', (dialog) => void dialog.accept());
      await page.getByRole('button', { name: 'Delete selected' }).click();
      await sees(page, 'The post is deleted.');
      expect([(await app.inject('/posts/tall-beats-wide')).statusCode, (await titles()).length]).toEqual([404, 5]);
    });

    it('saves the comments that a filter has left, and keeps the filter', async () => {
      const { app, page, logIn } = await open(javaScript);
      const comments = ['Ann', 'Bob'].map((name) => ({ postId: 1, name, body: 'Hello', written: '2026-12-01' }));
      await app.db.insertInto('comment').values(comments).execute();
      await logIn();
      await page.getByLabel('From').fill('bob');
      await page.getByLabel('From').press('Enter');
      await expect.poll(() => page.locator('tbody th').allInnerTexts(), { timeout: 10_000 }).toEqual(['Bob']);
      await page.fill('tbody textarea', '');
      await page.getByRole('button', { name: 'Save all' }).click();
      await sees(page, 'Body is required.');
      await page.fill('tbody textarea', 'Changed');
      await page.getByRole('button', { name: 'Save all' }).click();
      await sees(page, 'The comments are saved.');
      const saved = await app.db.selectFrom('comment').select('body').orderBy('id').execute();
      expect([saved, await page.getByLabel('From').inputValue()]).toEqual([
        [{ body: 'Hello' }, { body: 'Changed' }],
        'bob',
      ]);
    });

    it('uploads a cover, and refuses a file of another kind', async () => {
      const { app, page, logIn } = await open(javaScript);
      await logIn();
      await page.goto('/admin/posts/1');
      const buffer = await page.screenshot({ clip: { x: 0, y: 0, width: 8, height: 8 } });
      await page.setInputFiles('[type=file]', { name: 'page.html', mimeType: 'text/html', buffer });
      await page.getByRole('button', { name: 'Save' }).click();
      await page.waitForSelector('.field-file.has-error');
      await page.setInputFiles('[type=file]', { name: 'cover.png', mimeType: 'image/png', buffer });
      await page.getByRole('button', { name: 'Save' }).click();
      await sees(page, 'The post is saved.');
      const cover = await app.inject('/posts/what-a-mullion-does/cover');
      expect([cover.headers['content-type'], cover.rawPayload.equals(buffer)]).toEqual(['image/png', true]);
    });

    it('shows the streamed archive', async () => {
      const { page } = await open(javaScript);
      await page.goto('/archive');
      expect(await page.getByRole('link', { name: 'Tall beats wide' }).isVisible()).toBe(true);
    });
  });

  it('searches through htmx, and the back button works', async () => {
    const { page } = await open();
    await page.goto('/search');
    await page.evaluate('window.stayed = true');
    const [part] = await Promise.all([
      page.waitForResponse('**/search?q=putty'),
      page.getByRole('searchbox').fill('putty'),
    ]);
    expect(await part.text()).not.toContain('<html');
    await sees(page, 'One post for “putty”');
    // The fragment is in the page, though out of sight, before its stylesheet has loaded.
    const display = () => page.evaluate("getComputedStyle(document.querySelector('.post-card')).display");
    await expect.poll(display, { timeout: 10_000 }).toBe('grid');
    await page.getByRole('searchbox').fill('%');
    await sees(page, 'Nothing for “%”');
    await page.goBack();
    await sees(page, 'One post for “putty”');
    expect(await page.evaluate('window.stayed')).toBe(true);
  });

  it('deletes a post after asking', async () => {
    const { page, logIn } = await open();
    await logIn();
    await page.goto('/admin/posts');
    page.once('dialog', (dialog) => void dialog.accept());
    await page.getByRole('link', { name: 'Delete' }).first().click();
    await sees(page, 'The post is deleted.');
    expect((await page.goto('/posts/what-a-mullion-does'))!.status()).toBe(404);
  });

  it.each(['day', 'night'])(
    'has no accessibility violation, and fits a narrow screen, in the theme %s',
    async (theme) => {
      const { app, page, logIn } = await open();
      await app.db
        .insertInto('comment')
        .values({ postId: 1, name: 'A reader', body: 'Hello', written: '2026-12-01', status: 'shown' })
        .execute();
      await page.setViewportSize({ width: 360, height: 700 });
      await page.goto(`/?theme=${theme}`);
      await logIn();
      const found = [];
      for (const url of [
        '/',
        '/tags/glass',
        '/posts/what-a-mullion-does',
        '/archive',
        '/search?q=glass',
        '/about',
        '/login',
        '/nowhere',
        '/logout',
        '/admin',
        '/admin/posts',
        '/admin/posts/1',
      ]) {
        await page.goto(url);
        const violations: any[] = await page.evaluate(
          `${axe.source}; axe.run({ preload: false }).then(({ violations }) => violations)`,
        );
        found.push(...violations.map(({ id, nodes }) => `${url} ${id} ${nodes[0].html}`));
        if (await page.evaluate('document.documentElement.scrollWidth > innerWidth')) found.push(`${url} is too wide`);
      }
      expect(found).toEqual([]);
    },
    180_000,
  );
});
