import { expect, it } from 'vitest';
import { appWith } from '../support/app.js';

const bundles = [{ css: ['day.css'] }];
const theme = (more = {}) => ({
  'themes/day/theme.json': JSON.stringify({ bundles, ...more }),
  'themes/day/public/day.css': 'day{}',
  'themes/night/theme.json': '{ "extends": "day" }',
});

function fail() {
  throw new Error('Broken on purpose.');
}

it.each([
  ['that leaves it alone', theme(), false],
  ['that sets its parts', theme({ parts: { 'system/exception': { title: 'loud' } } }), true],
  ['that overrides it', { ...theme(), 'themes/day/views/system/exception.eta': '<%= exception.message %>' }, true],
])('the debug page, under the child of a theme %s', async (_, files, hasBundles) => {
  const { body } = await (await appWith(fail, { theme: 'night', debug: true }, files)).get('/');
  expect([body.includes('Broken on purpose.'), body.includes('/day.css"')]).toEqual([true, hasBundles]);
});
