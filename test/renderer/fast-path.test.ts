import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Widget } from '../../src/view.js';
import { siteViews } from '../support/views.js';
import { siteFor, spell, trees } from './random-pages.js';

it('renders random pages to the same bytes by the fast and the general path, alone or many at once', async () => {
  const pages = fc.sample(trees, { seed: 15, numRuns: 250 });
  const [fast, general] = await Promise.all(
    [true, false].map(async (isFast) => {
      const { files, options, kept } = siteFor(Widget);
      const { views } = await siteViews(files, { ...options, onWarning: () => {} });
      pages.forEach((page, index) => views.define(`@${index}`, spell(page, isFast, `${index}`, views.define)));
      const render = (index: number) => views.render(`@${index}`, {}, { layout: 'main' }).catch(() => undefined);
      return { render, kept };
    }),
  );

  const alone = [];
  for (const index of pages.keys()) alone.push((await general.render(index))?.toBuffer().toString('latin1'));
  expect(alone.filter((page) => page !== undefined).length).toBeGreaterThan(pages.length / 2);
  expect(alone).toContain(undefined);

  // A call takes the fastest path once its view has compiled and it has run. Later rounds also hit the cached regions.
  for (const { render } of [fast, fast, fast, general]) {
    // No page is read until all have been written, so one that wrote over another would show.
    const together = await Promise.all(pages.map((_, index) => render(index)));
    for (const [index, page] of together.entries()) {
      expect(page?.toBuffer().toString('latin1'), `page ${index}`).toBe(alone[index]);
    }
  }
  expect(fast.kept.length).toBeGreaterThan(10);
  for (const [markup, text] of fast.kept) expect(String(markup)).toBe(text);
});

it('renders random pages to the same bytes whichever promise settles first', async () => {
  const pages = fc.sample(trees, { seed: 17, numRuns: 200 });
  const paces = [(wait: number) => wait, (wait: number) => 3 * (3 - wait), (wait: number) => (wait % 2) * 7];
  const results = [];
  for (const pace of paces) {
    const { files, options } = siteFor(Widget, pace);
    const { views } = await siteViews(files, { ...options, onWarning: () => {} });
    pages.forEach((page, index) => views.define(`@${index}`, spell(page, true, `${index}`, views.define)));
    const render = (index: number) => views.render(`@${index}`, {}, { layout: 'main' }).then(String, () => undefined);
    results.push(await Promise.all(pages.map((_, index) => render(index))));
  }
  expect(results[0].filter((page) => page !== undefined).length).toBeGreaterThan(pages.length / 2);
  for (const others of results.slice(1))
    others.forEach((page, index) => expect(page, `page ${index}`).toBe(results[0][index]));
});
