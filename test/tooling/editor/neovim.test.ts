import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../../src/core/package.js';
import { describeWith, findProgram } from '../../support/browser.js';
import { makeSite } from '../../support/site.js';
import { SITE } from './site.js';

const neovim = findProgram('nvim');

describeWith('Neovim', neovim)('in Neovim', () => {
  test("works with the manual's settings", { timeout: 180_000 }, async () => {
    const [, settings] = /```lua\n([^]*?)```/.exec(readFileSync(path.join(PACKAGE_ROOT, 'docs/editors.md'), 'utf8'))!;
    const [root, home] = [makeSite(SITE), makeSite({ 'init.lua': settings! })];
    mkdirSync(path.join(root, 'node_modules'));
    symlinkSync(PACKAGE_ROOT, path.join(root, 'node_modules/mullion'));

    const script = path.join(import.meta.dirname, 'neovim.lua');
    const args = ['--headless', '-n', '-i', 'NONE', '-u', path.join(home, 'init.lua'), '-S', script];
    const env = { ...process.env, XDG_CACHE_HOME: home, XDG_STATE_HOME: home };
    const { stdout } = await promisify(execFile)(neovim!, args, { cwd: root, env, timeout: 170_000 });

    expect(stdout).toMatch(/^\{/);
    expect(JSON.parse(stdout)).toEqual({
      marked: 'nmae',
      corrected: 'é😀 <%= user.name %>',
      hover: expect.stringContaining('name: string'),
      definition: 'models/User.ts',
      completions: ['Card'],
      formatted: expect.stringMatching(/^<% include\(.boxes\/_new.\);? %>$/),
    });
  });
});
