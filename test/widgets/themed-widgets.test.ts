import { describe, expect, it } from 'vitest';
import { Widget } from '../../src/view.js';
import { failure } from '../support/site.js';
import { siteViews } from '../support/views.js';

class Card extends Widget {
  a = 'field';
  b = 'field';
  c = 'field';
  d = 'field';
  e = 'field';
  run() {
    return [this.a, this.b, this.c, this.d, this.e].join();
  }
}

const json = JSON.stringify;
const themes = {
  'themes/day/theme.json': json({
    widgets: { Card: { c: 'day', d: 'day', e: 'day' } },
    skins: { Card: { wide: { d: 'wide', e: 'wide' } } },
  }),
  'themes/night/theme.json': json({
    extends: 'day',
    widgets: { Card: { c: 'night' } },
    skins: { Card: { wide: { e: 'wider' } } },
  }),
  'themes/skinned/theme.json': json({ extends: 'day', widgets: { Card: { skin: 'wide' } } }),
  'themes/swapped/theme.json': json({ extends: 'day', replace: { Card: 'Framed' } }),
  'widgets/Framed.eta': "[<%= c %> <% widget('Card') %>]",
};

async function page(code: string, theme?: string, files = {}, options = {}) {
  const widgetDefaults = { Card: { b: 'site', c: 'site' } };
  const { views } = await siteViews({ ...themes, ...files }, { widgets: { Card }, widgetDefaults, ...options });
  return String(await views.renderString(`<% ${code} %>`, { Card }, { theme }));
}

it.each([
  ["widget('Card', { skin: 'wide', e: 'call' })", 'day', 'field,site,day,wide,call'],
  ["widget(Card, { skin: 'wide' })", 'night', 'field,site,night,wide,wider'],
  ["widget('Card')", 'night', 'field,site,night,day,day'],
  ["widget('Card')", 'skinned', 'field,site,day,wide,wide'],
  ["widget('Card', { skin: 'wide' })", undefined, 'field,site,site,field,field'],
  ["beginWidget('Card'); endWidget(Card)", 'swapped', '[day field,site,site,field,field]'],
])('%s in the theme %s', async (code, theme, expected) => expect(await page(code, theme)).toBe(expected));

it('swaps a class for the whole site, by name and where it is passed', async () => {
  const files = {
    'widgets/Box.ts':
      "import { Widget } from 'mullion/view'; export default class Box extends Widget { run() { return 'box' } }",
    'widgets/Holder.ts': `import { Widget } from 'mullion/view'; import Box from './Box.js';
      export default class Holder extends Widget { Box = Box }`,
    'widgets/views/holder.eta': '<% widget(Box) %>',
  };
  class Crate extends Widget {
    run() {
      return 'crate';
    }
  }
  expect(await page("widget('Box'); widget('Holder')", undefined, files, { widgets: { Card, Box: Crate } })).toBe(
    'cratecrate',
  );
});

it('takes a theme from an installed package', async () => {
  const files = { 'node_modules/@kit/dusk/theme.json': json({ extends: 'day', widgets: { Card: { a: 'dusk' } } }) };
  expect(await page("widget('Card')", 'dusk', files, { themes: { dusk: '@kit/dusk' } })).toBe('dusk,site,day,day,day');
  expect((await failure(() => page('', undefined, {}, { themes: { dusk: 'gone' } }))).message).toContain(
    'installed package',
  );
});

describe('mistakes name their file', () => {
  it('an unknown skin', async () => {
    const error = await failure(() => page("widget('Card', { skin: 'wied' })", 'night'));
    expect(error.code).toBe('MULLION_UNKNOWN_SKIN');
    expect(error.message).toContain('no skin "wied" in themes/night/theme.json. Did you mean "wide"?');
  });

  it.each([
    ['{ "widgets": {\n"Crad": {} } }', 'UNKNOWN_WIDGET'],
    ['{ "skins": { "Card": { "wide": {\n"colour": 1 } } } }', 'UNKNOWN_PROP'],
    ['{ "skins": {\n"Card": [] } }', 'BAD_THEME'],
    ['{ "replace": {\n"Card": "Nothing" } }', 'UNKNOWN_WIDGET'],
  ])('%j', async (text, code) => {
    const error = await failure(() => page('', undefined, { 'themes/bad/theme.json': text }));
    expect(error).toMatchObject({ code: `MULLION_${code}`, line: 2, file: expect.stringMatching(/bad.theme.json$/) });
  });
});
