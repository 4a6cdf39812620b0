import { expect, it } from 'vitest';
import { appWith } from '../../support/app.js';

it.each<[(self: any) => unknown, string]>([
  [(self) => self.url('post/view', {}, true), '{ absolute: true }'],
  [(self) => self.url.home('https'), "{ scheme: 'https' }"],
  [(self) => self.url('post/view', {}, { absolut: true }), 'Did you mean "absolute"'],
  [(self) => self.response.cookies.set('a', 'b', { maxage: 5 }), 'Did you mean "maxAge"'],
  [(self) => self.response.sendFile('../secret', 'a', { rot: 'files' }), 'Did you mean "root"'],
  [(self) => self.response.sendContentAsFile('a', 'a', { inlin: true }), 'Did you mean "inline"'],
  [(self) => self.user.login({ id: 1 }, 3600), '{ remember }'],
  [(self) => self.user.login({ id: 1 }, { rememberMe: true }), '"remember"'],
])('refuses the options in %s, which would do nothing', async (use, message) => {
  const { get, logs } = await appWith(function () {
    return use(this);
  });
  expect((await get('/')).statusCode).toBe(500);
  expect(logs[0].err.message).toContain(message);
});
