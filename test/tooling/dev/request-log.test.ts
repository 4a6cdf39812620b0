import { expect, onTestFinished, test } from 'vitest';
import { createServer } from '../../../src/server/fastify/create-app.js';
import { addTools } from '../../../src/tooling/dev/tools.js';
import { controller } from '../../support/app.js';
import { makeSite } from '../../support/site.js';
import { delay } from '../../support/views.js';

const site = controller({
  csrf: false,
  async actionIndex(this: any, params: any) {
    const name = params.string('name', '');
    this.request.log.info({ password: 'hunter2' }, `<first ${name}>`);
    await delay(params.int('wait', 0));
    this.app.log.warn(`second ${name}`);
    return this.render('index');
  },
  actionSave(this: any) {
    for (let line = 0; line < 203; line++) this.app.log.info(`saved ${this.request.body.title}`);
    return this.redirect('/');
  },
  actionFail() {
    throw new Error('Broken');
  },
});

async function open() {
  const basePath = makeSite({ 'views/site/index.eta': '<%= {} %>' });
  const logger = { level: 'info', stream: { write() {} } };
  const server = await createServer({ basePath, debug: true, logger, controllerMap: { site } });
  onTestFinished(() => server.app.close());
  addTools(server.app, server.site, []);
  const address = await server.app.listen();
  const send = async (url: string, init?: object) =>
    (await fetch(address + url, { redirect: 'manual', ...init })).text();
  const log = async (query = '') => (await send(`/_mullion/last${query}`)).split('<h2>Log</h2>')[1]!;
  return { send, log };
}

test('the last page shows what its request logged, masked and escaped, and nothing of another', async () => {
  const { send, log } = await open();
  await Promise.all([send('/?name=a&wait=50'), send('/?name=b')]);
  const logs = [await log('?page=1'), await log('?page=2')];
  const own = logs.find((text) => text.includes('first a'))!;
  expect(own).toMatch(/info<\/span> &lt;first a&gt;.*password=.*hidden[^]*warn<\/span> second a/);
  expect(own).not.toMatch(/hunter2|(?:first|second) b|request completed/);
  expect(logs.join()).toContain('MULLION_NOT_PRINTABLE');
});

test('a request that renders nothing is listed for its log, up to a limit', async () => {
  const { send, log } = await open();
  await send('/site/save', { method: 'POST', body: new URLSearchParams({ title: 'Note' }) });
  expect(await send('/_mullion/last')).toMatch(/POST \/site\/save<\/h1>\s*<p class="soft">302/);
  expect((await log()).match(/saved Note/g)).toHaveLength(200);
  expect(await log()).toContain('3 more lines');
});

test('a failure is there with its stack', async () => {
  const { send, log } = await open();
  await send('/site/fail');
  expect(await log()).toMatch(/The request failed[^]*<pre>Error: Broken<\/pre>\s*<details>.*<pre>\s+at /);
});
