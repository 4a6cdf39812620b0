import { expect, it, onTestFinished, vi } from 'vitest';
import { appWith } from '../../support/app.js';

function action(this: any) {
  const { body, headers } = this.request;
  this.request.log.warn({ body, headers, store: 'redis://:hunter2@127.0.0.1' }, `Noted ${body.note}`);
  throw Object.assign(new Error('Failed'), { config: { headers: { Authorization: 'hunter2' } } });
}

async function logOf(config: object) {
  const lines: string[] = [];
  const keep = (line: unknown) => (lines.push(String(line)), true);
  const spy = vi.spyOn(process.stderr, 'write').mockImplementation(keep);
  onTestFinished(() => spy.mockRestore());
  const { app } = await appWith(action, {
    csrf: false,
    logger: undefined,
    ...(typeof config === 'function' ? config(keep) : config),
  });
  const payload = {
    Login: { name: 'ada', password: 'hunter2', newPassword: ['hunter2'], pwd: 'hunter2', cardNumber: 'hunter2' },
    _csrf: 'hunter2',
    note: 'a\n12:00:00 error \x1b[2J',
  };
  await app.inject({
    method: 'POST',
    url: '/?page=2&Login%5Bpassword%5D=hunter2&token=hunter2',
    payload,
    cookies: { id: 'hunter2' },
  });
  expect(lines.join()).not.toMatch('hunter2');
  return lines;
}

it("writes JSON with the request's id, and without a password or a cookie", async () => {
  expect((await logOf({})).map((line) => JSON.parse(line))).toMatchObject([
    { reqId: 'req-1', body: { Login: { name: 'ada', password: '[hidden]' } }, headers: { cookie: '[hidden]' } },
    { reqId: 'req-1', msg: 'The request failed', err: { message: 'Failed' } },
  ]);
});

it("does so under the site's own options, in Fastify's lines too", async () => {
  const lines = await logOf((write: any) => ({ logger: { level: 'info', stream: { write } } }));
  expect(JSON.parse(lines[0]!).req.url).toBe('/?page=2&Login%5Bpassword%5D=[hidden]&token=[hidden]');
  expect(lines.map((line) => line.match(/"reqId"/g)?.length)).toEqual([1, 1, 1, 1]);
});

it('writes lines for people in debug, which no visitor can forge', async () => {
  const [noted, failed] = await logOf({ debug: true });
  expect(noted).toMatch(/^\d\d:\d\d:\d\d warn {2}\[req-1\] Noted a\n {4}12:00:00 error \uFFFD\[2J body=\{/);
  expect(failed).toMatch(/^\S+ error \[req-1\] The request failed method="POST" path="\/"\n {4}Error: Failed\n +at /);
});
