import { expect, it } from 'vitest';
import { appWith } from '../../support/app.js';

const CUT = 'a😀'.slice(0, -1);

it.each<[string, (self: any) => unknown]>([
  ['location', (self) => self.redirect(`/search?q=${CUT}`)],
  ['location', (self) => self.redirect(['site/index', { q: CUT }])],
  ['location', (self) => self.refresh(CUT)],
  ['set-cookie', (self) => (self.response.cookies.set('q', CUT), '')],
  ['set-cookie', (self) => (self.response.cookies.set('q', CUT, { signed: true }), '')],
])('text that was cut inside an emoji is encoded in %s (%#)', async (header, use) => {
  const { get, logs } = await appWith(function () {
    return use(this);
  });
  expect((await get('/')).headers[header]).toContain('a%EF%BF%BD');
  expect(logs).toEqual([]);
});
