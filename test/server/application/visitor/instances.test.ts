import { existsSync } from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { describeWithRedis, SECRET, useRedis } from '../../../support/redis.js';
import { openSite } from './site.js';

const FILES = {
  'views/site/news.eta':
    '<% cache("news", { tags: ["news"] }, () => { %>edition <%= $app.params.news.edition %><% }) %>',
  'views/site/hello.eta': 'Hello, <%= $user.identity?.name ?? "guest" %>',
  'views/system/error503.eta': 'Back soon, <%= $user.identity?.name ?? "guest" %>',
};

describeWithRedis('two instances on one Redis', () => {
  const redis = useRedis();
  afterEach(() => redis.start());

  it.each(['stop', 'silence'] as const)('share a login and an invalidation, and survive a %s', async (outage) => {
    const news = { edition: 1 };
    const config = { id: outage, store: redis.url, secret: SECRET, params: { news } };
    const open = () => openSite({}, FILES, config);
    const [one, other] = [await open(), await open()];
    const addresses = [await one.app.listen(), await other.app.listen()];
    await one.visitor.post('/site/login', { id: 1 });
    const cookie = `${outage}-session=${one.visitor.cookies[`${outage}-session`]}`;
    const onBoth = async (view: string, headers: Record<string, string> = { cookie }) => {
      const answers = [];
      for (const address of addresses) {
        const response = await fetch(`${address}/site/view?name=${view}`, { headers });
        answers.push(`${response.status} ${await response.text()}`);
      }
      return [...new Set(answers)].join(' | ');
    };

    expect(await onBoth('hello')).toBe('200 Hello, Ada');
    await one.text('/site/view?name=news');
    news.edition = 2;
    expect(await onBoth('news')).toBe('200 edition 1');
    await other.app.cache.invalidate('news');
    expect(await onBoth('news')).toBe('200 edition 2');

    await redis[outage]();
    news.edition = 3;
    await other.app.cache.invalidate('news');
    expect(await onBoth('news')).toBe('200 edition 3');
    expect(await onBoth('hello', {})).toBe('200 Hello, guest');
    expect(await onBoth('hello')).toBe('503 Back soon, guest');
    const { statusCode, headers } = await one.get('/site/store?note=a');
    expect([statusCode, headers['retry-after'], headers['set-cookie']]).toEqual([503, '5', undefined]);

    await redis.start();
    await vi.waitFor(async () => expect(await onBoth('hello')).toBe('200 Hello, Ada'), { timeout: 20_000 });
    expect(await onBoth('news')).toBe('200 edition 3');
    await one.text('/site/logout');
    expect(await onBoth('hello')).toBe('200 Hello, guest');
    expect(existsSync(one.app.runtimePath)).toBe(false);
  });
});
