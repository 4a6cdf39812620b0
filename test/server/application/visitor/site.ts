import { testApp } from '../../../../src/testing.js';
import type { Config } from '../../../../src/index.js';
import { controller, makeApp } from '../../../support/app.js';

export const makeUsers = (): Record<string, any> => ({
  1: { id: 1, name: 'Ada', roles: ['admin'], authKey: 'first' },
  2: { id: 2, name: 'Bob', roles: ['author'] },
});

const ACTIONS = {
  csrf: false,
  async actionLogin(this: any, params: any) {
    const { id } = this.request.body;
    if (id === undefined) return 'Log in';
    await this.user.login(await this.app.services.accounts.findIdentity(id), {
      remember: params.boolean('remember', false),
    });
    return this.redirect(this.user.returnUrl);
  },
  async actionLogout(this: any) {
    await this.user.logout();
    return String(this.user.isGuest);
  },
  async actionIndex(this: any) {
    return (await this.user.load()).identity?.name ?? 'guest';
  },
  actionView(this: any, params: any) {
    return this.render(params.string('name'));
  },
  async actionStore(this: any, params: any) {
    await this.session.set('note', params.string('note'));
    return 'stored';
  },
  actionNote(this: any) {
    return this.session.get('note', 'none');
  },
  actionPlain: () => 'plain',
};

/** A site with two users, and a visitor to it. `actions` are added to its controller `site`. */
export async function openSite(actions: Record<string, any> & ThisType<any> = {}, files = {}, config: Config = {}) {
  const users = makeUsers();
  const lookUps: unknown[] = [];
  const findIdentity = async (id: string | number) => (lookUps.push(id), users[id]);
  const made = await makeApp(files, {
    ...config,
    user: { findIdentity, ...config.user },
    controllerMap: { site: controller({ ...ACTIONS, ...actions }), ...config.controllerMap },
  });
  const visitor = await testApp(made.app);
  const text = async (url: string) => (await visitor.get(url)).text;
  /** What someone who holds these cookies, and no others, gets. */
  const withCookies = (cookies: Record<string, string | undefined>, url = '/') =>
    made.app.inject({ url, cookies: cookies as Record<string, string> });
  return { ...made, users, lookUps, visitor, text, withCookies };
}
