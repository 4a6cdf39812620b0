import { expect, it } from 'vitest';
import { folderWith, statesIn } from './site.js';

it('copies a view for a shipped theme into a theme of that name that extends it', { timeout: 180_000 }, async () => {
  const site = folderWith({ 'mullion.config.js': "export default { theme: 'basic' };" });
  expect((await site.mullion('override widgets/Nothing --theme basic')).code).toBe(1);
  expect(site.has('themes')).toBe(false);

  for (const widget of ['Menu', 'Alert'])
    expect((await site.mullion(`override widgets/${widget} --theme basic`)).code).toBe(0);
  expect(JSON.parse(site.read('themes/basic/theme.json'))).toEqual({ extends: 'basic' });
  expect(statesIn(await site.mullion('overrides'))).toEqual({
    'themes/basic/views/widgets/Alert/alert.eta': 'current',
    'themes/basic/views/widgets/Menu/menu.eta': 'current',
  });
});
