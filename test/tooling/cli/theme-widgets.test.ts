import { describe, expect, it } from 'vitest';
import { run } from '../../support/cli.js';
import { makeSite } from '../../support/site.js';

const FILES = {
  'widgets/Card.eta': 'site card',
  'themes/day/widgets/Card.eta': 'day card',
  'themes/day/widgets/Hero.eta': 'day hero',
  'themes/night/theme.json': '{ "extends": "day" }',
  'themes/night/views/widgets/Hero/hero.eta': 'night hero',
  'modules/shop/views/system/error.eta': 'shop',
};

describe('the tools', { timeout: 60_000 }, () => {
  it("mullion which finds a theme's widget and a module's error page", async () => {
    const root = makeSite(FILES);
    const winner = async (...args: string[]) =>
      /WINS +(\S+)/.exec((await run(['which', ...args], {}, root).ended).out)?.[1];
    expect(await winner('widgets/Card', '--theme', 'night')).toBe('themes/day/widgets/Card.eta');
    expect(await winner('widgets/Card')).toBe('widgets/Card.eta');
    expect(await winner('modules/shop/system/error404')).toBe('modules/shop/views/system/error.eta');
  });

  it("the gallery shows a theme's widget under a theme that has it", async () => {
    const dev = run(['dev', makeSite(FILES)]);
    const address = await dev.address();
    const page = async (rest: string) => (await fetch(new URL(`/_mullion/${rest}`, address))).text();
    expect(await page('widgets?show=Hero')).toContain('Theme day');
    expect(await page('frame?show=Hero&example=Defaults')).toContain('day hero');
    expect(await page('frame?show=Hero&example=Defaults&theme=night')).toContain('night hero');
    expect(await page('frame?show=themes/day:Card&example=Defaults')).toContain('day card');
    dev.child.kill('SIGTERM');
    await dev.ended;
  });

  it("the gallery lists a widget once in its theme's own package", async () => {
    const files = { 'package.json': '{ "name": "dusk" }', 'theme.json': '{}', 'widgets/Hero.eta': 'hero' };
    const dev = run(['dev', makeSite(files)]);
    const page = await (await fetch(new URL('/_mullion/widgets', await dev.address()))).text();
    expect([page.includes('Theme dusk'), page.includes('This site')]).toEqual([true, false]);
    dev.child.kill('SIGTERM');
    await dev.ended;
  });
});
