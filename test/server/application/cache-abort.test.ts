import { get as httpGet } from 'node:http';
import { describe, expect, it } from 'vitest';
import { PageCache } from '../../../src/index.js';
import { controller, makeApp } from '../../support/app.js';
import { gate, siteViews } from '../../support/views.js';

/** The first call waits until its signal aborts, and then gives up. Later ones succeed. */
function prices() {
  const [begun, gaveUp] = [gate(), gate()];
  let calls = 0;
  const load = (signal: AbortSignal) =>
    ++calls > 1
      ? `prices ${calls}`
      : new Promise((resolve) => {
          signal.addEventListener('abort', () => (resolve('unavailable'), setImmediate(gaveUp.open)));
          begun.open();
        });
  return { load, begun: begun.promise, gaveUp: gaveUp.promise };
}

const plain = '<%= load($page.signal) %>';
const region = (key: string, body: string) => `<% cache('${key}', () => { %>${body}<% }) %>`;

describe('markup that finishes after its visitor has left is not stored', () => {
  it.each([
    ['a region', 'render', region('a', plain), []],
    ['a region in a stream', 'stream', region('a', plain), []],
    ['nested regions', 'render', region('a', region('b', plain)), []],
    ['a page', 'render', plain, [PageCache.with({})]],
    ['a region in a page', 'render', region('a', plain), [PageCache.with({})]],
  ])('%s', async (_, way, view, filters) => {
    const { load, begun, gaveUp } = prices();
    const site = controller({
      filters: () => filters,
      actionIndex() {
        return this[way]('index', { load });
      },
    });
    const { app } = await makeApp({ 'views/site/index.eta': view }, { controllerMap: { site } });
    const address = await app.listen({ port: 0 });
    const leaving = httpGet(address, { agent: false }).on('error', () => {});
    await begun;
    leaving.destroy();
    await gaveUp;
    const text = async () => (await fetch(address)).text();
    expect([await text(), await text()]).toEqual(['prices 2', 'prices 2']);
  });
});

it('nor is markup that finishes after its page has run out of time', async () => {
  const { load } = prices();
  const { text, error } = await siteViews(
    {
      'views/slow.eta': `<%= new Promise(() => {}) %><% await new Promise((done) => setTimeout(done, 50)) %>${region('a', plain)}`,
      'views/plain.eta': region('a', plain),
    },
    { renderTimeout: 1000 },
  );
  expect((await error('slow', { load })).code).toBe('MULLION_RENDER_TIMEOUT');
  expect(await text('plain', { load })).toBe('prices 2');
});
