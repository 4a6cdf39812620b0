import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { SqliteDialect } from 'kysely';
import Sqlite from 'libsql';
import { expect, it, onTestFinished, vi } from 'vitest';
import { main } from '../../../src/tooling/cli/main.js';
import { makeSite, writeFiles } from '../../support/site.js';

const command = (body: string) =>
  `import { Command } from 'mullion';\nexport default class extends Command { ${body} }`;

const FILES = {
  'mullion.config.ts': `export default { name: 'Demo', urlManager: { hostInfo: 'https://example.test' } };`,
  'commands/DigestCommand.ts': command(`
    static help = { send: 'Send the digest.', '--days': 'How far back to look.' };
    days = 7; dryRun = false; colour = true; to = []; subject = '';
    actionSend(list, ...rest) { return JSON.stringify({ ...this, list, rest }); }
    actionMail() { return this.render('mail', { name: '<Ada>' }, { layout: 'mail' }); }
    actionPersonal() { return this.render('personal'); }
    async actionCount() { await this.app.state.set('runs', (await this.app.state.get('runs', 0)) + 1); return this.app.state.get('runs'); }
    actionFail() { throw new Error('No mail server'); }
    actionOdd() { return 256; }`),
  'modules/shop/commands/stock/RecountCommand.ts': command(`actionIndex() { return this.module.id; }`),
  'views/digest/mail.eta': '<a href="<%= $url("post/view", { id: 1 }, { absolute: true }) %>"><%= name %></a>',
  'views/digest/personal.eta': '<%= $user.id %>',
  'views/layouts/mail.eta': '<%= $app.name %>: <%= $content %>',
};

function runner(files: Record<string, string> = FILES) {
  const site = makeSite(files);
  const lines: string[] = [];
  for (const name of ['log', 'error'] as const)
    vi.spyOn(console, name).mockImplementation((text) => lines.push(String(text)));
  onTestFinished(() => void vi.restoreAllMocks());
  const run = async (line: string) => {
    const code = await main(
      ['run', '--site', site, ...line.split(' ').filter(Boolean)],
      () => import('../../../src/index.js'),
    );
    return { code, text: lines.splice(0).join('\n') };
  };
  return { site, run };
}

it('reads options into fields by their types, and the rest into parameters', async () => {
  const { code, text } = await runner().run(
    'digest/send --days -2 weekly --dry-run --no-colour --to a --to=b --subject=--hi -- --help',
  );
  const options = { days: -2, dryRun: true, colour: false, to: ['a', 'b'], subject: '--hi' };
  expect([code, JSON.parse(text)]).toEqual([0, { ...options, list: 'weekly', rest: ['--help'] }]);
});

it.each([
  ['digest/mail', 0, 'Demo: <a href="https://example.test/post/view?id=1">&lt;Ada&gt;</a>'],
  ['shop/stock/recount', 0, 'shop'],
  ['shop/stock/recount/index', 0, 'shop'],
  ['', 0, /digest\/send +Send the digest\.[^]*migrate +Apply[^]*shop\/stock\/recount\n/],
  ['digest --help', 0, /^(?![^]*migrate)[^]*digest\/send/],
  [
    'digest/send --help',
    0,
    /Send the digest[^]*--days N +How far back to look\. The default is 7\.\n {2}--dry-run\n {2}--no-colour/,
  ],
  ['digest/fail', 1, 'No mail server'],
  ['digest/odd', 1, 'an exit code from 0 to 255'],
  ['digest/personal', 1, '"user" needs a server'],
  ['migrate', 1, 'There is no database'],
  ['digets', 2, 'Did you mean "digest"'],
  ['digest/sned', 2, 'Did you mean "digest/send"'],
  ['digest', 2, 'needs an action: digest/send'],
  ['digest/send', 2, 'needs 1 argument'],
  ['digest/send a --dryrun', 2, 'Did you mean "--dry-run"'],
  ['digest/send a --days soon', 2, '--days must be a number'],
  ['digest/send a --subject --dry-run', 2, '--subject needs a value'],
  ['digest/send a --dry-run=false', 2, '--dry-run takes no value'],
  ['digest/send a --dry-run false', 2, '--dry-run takes no value'],
  ['migrate/create ../up', 2, 'letters, digits'],
])('"mullion run %s" exits with %i', async (line, code, text) => {
  const outcome = await runner().run(line);
  expect(outcome.text).toMatch(text);
  expect(outcome.code).toBe(code);
});

it('runs one command although another is broken', async () => {
  const { run } = runner({ ...FILES, 'commands/BrokenCommand.ts': 'export default 1' });
  expect([(await run('shop/stock/recount')).code, (await run('broken')).code]).toEqual([0, 1]);
});

it('creates, applies, lists and undoes migrations', async () => {
  const { site, run } = runner({ 'mullion.config.js': 'export default { db: globalThis.openTestDatabase };' });
  vi.stubGlobal('openTestDatabase', () => ({
    dialect: new SqliteDialect({ database: new Sqlite(path.join(site, 'db')) as any }),
  }));
  writeFiles(site, { 'migrations/1-first.ts': 'export const up = async () => {};' });
  expect((await run('migrate/create add-tags')).text).toMatch(/^Created .*migrations.\d{14}-add-tags\.ts$/);
  const name = path.parse(readdirSync(path.join(site, 'migrations'))[1]!).name;
  expect((await run('migrate')).text).toBe(`Applied 1-first\nApplied ${name}`);
  expect((await run('migrate/down')).text).toBe(`Undid ${name}`);
  expect((await run('migrate/status')).text).toMatch(/^\d{4}\S+ {2}1-first\nnew +\d{14}-add-tags$/);
  expect(await run('migrate/down')).toEqual({ code: 1, text: expect.stringContaining('no function named "down"') });
});

it('gives the shell its exit code, and keeps the state between runs', () => {
  const cli = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));
  const cwd = makeSite(FILES);
  const count = () => spawnSync(process.execPath, [cli, 'run', 'digest/count'], { cwd }).status;
  expect([count(), count()]).toEqual([1, 2]);
});
