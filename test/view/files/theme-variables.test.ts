import { expect, it } from 'vitest';
import { siteViews } from '../../support/views.js';

async function page(cssVariables: unknown, settings: Record<string, unknown> = {}) {
  const logged: string[] = [];
  const day = {
    settings: { accent: 'teal', dark: { accent: 'aqua' }, logo: null },
    cssVariables: { '--accent': 'accent' },
  };
  const { views } = await siteViews(
    {
      'themes/day/theme.json': JSON.stringify(day),
      'themes/night/theme.json': JSON.stringify({ extends: 'day', cssVariables }),
    },
    { theme: 'night', themeSettings: { night: settings }, onWarning: (message) => logged.push(message) },
  );
  return { text: String(await views.renderString('<head></head>')), logged };
}

it("gives a theme's settings, and its parent's, to CSS", async () => {
  const { text, logged } = await page({ '--dark': 'dark.accent', '--logo': 'logo' }, { accent: '#0a7' });
  expect(text).toContain('<style>:root{--accent:#0a7;--dark:aqua}</style>');
  expect(logged).toEqual([]);
});

it.each(['red} body{display:none', '</style><script>', 'url(javascript:go())', { a: 1 }])(
  'blocks the value %j',
  async (accent) => {
    const { text, logged } = await page({}, { accent });
    expect(text).toContain('<style>:root{--accent:unset}</style>');
    expect(logged).toEqual([expect.stringContaining('The setting "accent" of the theme "night"')]);
  },
);

it.each([
  [{ '--a': 'acent' }, 'There is no such setting'],
  [{ 'a}b': 'accent' }, 'cssVariables'],
  [{ '--a': 3 }, 'cssVariables'],
  [['--a'], 'cssVariables'],
])('logs %j, and leaves it out', async (variables, words) => {
  const { text, logged } = await page(variables);
  expect(text).toContain(':root{--accent:teal}');
  expect(logged).toEqual([expect.stringContaining(words)]);
});
