import { expect, it } from 'vitest';
import type { Config } from '../../../src/index.js';
import { storeSettings } from '../../../src/services/options.js';
import { doubtfulOptions } from '../../../src/server/application/startup/doubtful-options.js';
import { appWith, makeApp } from '../../support/app.js';
import { expectMarked } from '../../tooling/check/expect.js';

const findIdentity = () => undefined;

it.each<[Config, RegExp]>([
  [{ user: { findIdentity, rememberFor: 7 * 86_400_000 } }, /"user.rememberFor" is 604800000.*400 days.*in seconds/],
  [{ session: { timeout: 86_400_000 } }, /"session.timeout" is 86400000.*in seconds/],
  [{ cache: { maxBytes: 64 } }, /"cache.maxBytes" is 64.*in bytes/],
  [{ bodyTimeout: 20 }, /"bodyTimeout" is 20.*in milliseconds/],
  [{ closeTimeout: 8 }, /"closeTimeout" is 8.*in milliseconds/],
])('starts with %j, but doubts its unit', async (config, message) => {
  const { get, logs } = await appWith(() => 'page', config);
  expect((await get('/')).body).toBe('page');
  expect(logs).toMatchObject([{ msg: expect.stringMatching(message) }]);
});

it("doubts Redis's timeout in milliseconds", () => {
  const doubts = doubtfulOptions({ store: { url: 'redis://127.0.0.1', timeout: 500 } });
  expect(doubts).toMatchObject([{ message: expect.stringMatching(/"store.timeout" is 500.*in seconds/) }]);
});

it('keeps the wait for Redis within what a timer can do', () => {
  expect(storeSettings({ url: 'redis://127.0.0.1', timeout: 1e9 }).timeout).toBe(86_400);
});

it.each<Config>([{ user: { findIdentity, rememberFor: 30 * 86_400_000 } }, { session: { timeout: 2e9 } }])(
  'refuses %j with the longest time that is allowed',
  async (config) => {
    await expect(makeApp({}, config)).rejects.toThrow(/seconds.*at most 1,000,000,000 .*milliseconds\?/);
  },
);

it('does not doubt a year, or a small cache', async () => {
  const year = 365 * 86_400;
  const config = { user: { findIdentity, rememberFor: year }, session: { timeout: year }, cache: { maxBytes: 65_536 } };
  expect((await makeApp({}, config)).logs).toEqual([]);
});

it('has mullion check point at a doubtful amount', async () => {
  await expectMarked({
    'mullion.config.js': 'export default {\n  session: {\n    timeout: 86400000, ⚠ BAD_OPTION\n  },\n};',
  });
});
