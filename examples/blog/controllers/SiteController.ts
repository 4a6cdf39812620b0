import { Controller, type FilterDefinition, type Html, type Response } from 'mullion';
import { findAccount } from '../models/accounts.js';
import LoginForm from '../models/LoginForm.js';

export default class SiteController extends Controller {
  override filters(): FilterDefinition[] {
    return ['postOnly + logout'];
  }

  actionAbout(): Html | Promise<Html> {
    return this.render('about');
  }

  async actionLogin(): Promise<Html | Response> {
    const form = new LoginForm();
    if (form.load(this.request.body) && (await form.validate(this))) {
      const account = await findAccount(this.app, 'name', form.name);
      // Checked even when there is no such account, so that the time taken does not tell which names exist.
      if ((await this.app.security.verifyPassword(form.password, account?.authKey)) && account) {
        const { returnUrl } = this.user;
        await this.user.login(account, { remember: form.rememberMe });
        return this.redirect(returnUrl);
      }
      form.addError('password', 'The name or the password is wrong.');
    }
    return this.render('login', { form });
  }

  async actionLogout(): Promise<Response> {
    await this.user.logout();
    return this.redirect(this.url.home());
  }
}
