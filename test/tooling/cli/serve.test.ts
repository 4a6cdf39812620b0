import { describe, expect, it } from 'vitest';
import { controllerFile } from '../../support/app.js';
import { run } from '../../support/cli.js';
import { makeSite, writeFiles } from '../../support/site.js';
import { head, openSocket } from '../../support/socket.js';

const site = () =>
  makeSite({
    'mullion.config.ts': `import { defineConfig } from 'mullion';
      setInterval(() => {}, 1000);
      export default defineConfig({ name: 'Demo', components: { db: () => ({ close: () => console.log('closed') }) }, bootstrap: ['db'] });`,
    'controllers/SiteController.ts': controllerFile(`
      actionIndex() { return this.render('index'); }
      async actionSlow() { console.log('working'); await new Promise((resolve) => process.once('SIGTERM', () => setTimeout(resolve, 100))); return 'finished'; }`),
    'views/site/index.eta': 'first',
  });

describe('mullion start', () => {
  it('serves on loopback, and on SIGTERM finishes its requests and closes its components', async () => {
    const server = run(['start', site()]);
    const address = await server.address();
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(await (await fetch(address)).text()).toBe('first');
    const slow = fetch(`${address}site/slow`);
    await server.printed(/working/);
    server.child.kill('SIGTERM');
    expect(await (await slow).text()).toBe('finished');
    expect(await server.ended).toEqual({ code: 0, out: `Demo is at ${address}\nworking\nclosed\n`, err: '' });
  });

  it('on SIGTERM waits for an action whose visitor has left, and not for a silent connection', async () => {
    const folder = site();
    writeFiles(folder, {
      'controllers/OrderController.ts': controllerFile(`async actionIndex() {
        console.log('working');
        await new Promise((resolve) => process.once('SIGTERM', () => setTimeout(resolve, 200)));
        console.log('saved');
      }`),
    });
    const server = run(['start', folder]);
    const address = await server.address();
    await openSocket(address);
    const { socket } = await openSocket(address, head('GET /order'));
    await server.printed(/working/);
    socket.destroy();
    server.child.kill('SIGTERM');
    expect(await server.ended).toEqual({ code: 0, out: `Demo is at ${address}\nworking\nsaved\nclosed\n`, err: '' });
  });

  it('reads HOST and PORT, unless options are given, and says when the port is taken', async () => {
    const address = new URL(
      await run(['start', '--port', '0'], { HOST: 'localhost', PORT: 'unused' }, site()).address(),
    );
    expect(address.hostname).toBe('localhost');
    const second = await run(['start', site(), '--host=localhost'], { PORT: address.port }).ended;
    expect(second).toMatchObject({ code: 1, err: expect.stringContaining('the port is in use') });
  });

  it('names a mistake in the configuration, without a stack', async () => {
    const folder = makeSite({ 'mullion.config.mjs': `export default { thme: 'x' };` });
    expect(await run(['start', folder]).ended).toMatchObject({
      code: 1,
      err: 'MULLION_BAD_OPTION  The option "thme" does not exist. Did you mean "theme"?\n',
    });
  });
});

it('mullion dev reads a changed view again', async () => {
  const folder = site();
  const address = await run(['dev', folder]).address();
  expect(await (await fetch(address)).text()).toBe('first');
  writeFiles(folder, { 'views/site/index.eta': 'second' });
  expect(await (await fetch(address)).text()).toBe('second');
});

it.each([
  [[], 0, 'start [DIR]'],
  [['dev', '--help'], 0, '--port N'],
  [['help', 'start'], 0, 'Usage: mullion start'],
  [['strat'], 2, 'Did you mean "start"?'],
  [['start', '--prot', '1'], 2, 'Did you mean "--port"?'],
  [['start', '--port'], 2, 'needs a value'],
  [['start', '--port', '8o'], 2, 'from 0 to 65535'],
  [['start', 'a', 'b'], 2, 'Usage: mullion start [DIR]'],
  [['start'], 2, 'There is no site in'],
])('mullion %j exits with %i', async (args, code, text) => {
  expect(await run(args).ended).toMatchObject({ code, [code === 0 ? 'out' : 'err']: expect.stringContaining(text) });
});
