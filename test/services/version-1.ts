import { expect } from 'vitest';
import type { openServices } from './open.js';

/** What the fixtures hold. They stand for sites that are running, so they are never written again. */
export async function expectVersion1(services: Awaited<ReturnType<typeof openServices>>) {
  const session = services.session({ session: 's'.repeat(43) });
  expect(await session.get('basket')).toEqual({ items: [7], since: new Date('2026-01-02T03:04:05Z') });
  expect(await session.getFlashes()).toEqual({ success: 'Saved' });
  expect(await session.record.get('login')).toMatchObject({ id: 7 });
  expect(await services.state.get('visits')).toEqual(new Map([['home', 10n]]));
  expect((await services.accounts.remembered.read('r'.repeat(43)))?.has('login')).toBe(true);
}
