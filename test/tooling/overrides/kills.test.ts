import { expect, it } from 'vitest';
import { contentsOf, folderWith, page, themed } from './site.js';

const KILLER = `--import=${new URL('kill-at.mjs', import.meta.url).href}`;
const NIGHT = 'themes/night/views';

it('loses nothing when it is killed at any change to the disk, and ends the same when it is run again', async () => {
  const first = folderWith({
    ...themed('resolved', page(), page('mine'), page('new')),
  });
  expect((await first.mullion('overrides --update')).code).toBe(1);
  const start: Record<string, string | Buffer> = {
    ...contentsOf(first.root),
    ...themed('clean', page(), page('mine'), page('top', 'new')),
    [`${NIGHT}/resolved.eta.merge`]: page('mine and new'),
    ...themed('stuck', page(), page('mine'), page('new')),
  };
  const unharmed = folderWith(start);
  expect((await unharmed.mullion('overrides --update')).code).toBe(1);
  const end = contentsOf(unharmed.root);
  expect(end[`${NIGHT}/clean.eta`]).toBe(page('mine', 'new'));
  expect(end[`${NIGHT}/resolved.eta`]).toBe(page('mine and new'));

  let kills = 0;
  for (; ; kills++) {
    const site = folderWith(start);
    const { code } = await site.mullion('overrides --update', { NODE_OPTIONS: KILLER, KILL_AT: String(kills + 1) });
    if (code !== null) break;
    const left = contentsOf(site.root);
    for (const name of ['clean', 'resolved', 'stuck'].map((each) => `${NIGHT}/${each}.eta`)) {
      expect([start[name], end[name]], `${name}, kill ${kills + 1}`).toContain(left[name]);
    }
    expect([left[`${NIGHT}/resolved.eta`], left[`${NIGHT}/resolved.eta.merge`]]).toContain(page('mine and new'));
    await site.mullion('overrides --update');
    expect(contentsOf(site.root), `after kill ${kills + 1}`).toEqual(end);
  }
  // Two moments for each of eight files that are written, and one that is removed.
  expect(kills).toBe(17);
}, 600_000);
