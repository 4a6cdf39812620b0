import { makeApp } from '../../../support/app.js';

const SIGNUP = `
import { Model, type Rules } from 'mullion';
export default class Signup extends Model {
  login = '';
  age = 0;
  password = '';
  passwordRepeat = '';
  bio = '';
  news = true;
  tags = ['a'];
  size?: string;
  rules(): Rules<this> {
    return [
      ['login', 'trim'],
      [['login', 'password', 'size'], 'required'],
      ['login', 'unique', { lookup: async (login) => login === 'ann' }],
      ['age', 'number', { min: 0 }],
      ['password', 'compare'],
      ['bio', 'string', { max: 3 }],
      [['news', 'passwordRepeat'], 'safe'],
      ['tags', 'in', { range: ['a', 'b'], allowArray: true }],
    ];
  }
}`;

const ITEM = `
import { Model } from 'mullion';
export default class Item extends Model {
  title = 'old';
  photo = null;
  rules() {
    return [
      ['title', 'required'],
      ['title', 'unique', { lookup: (title) => title === 'taken' }],
      ['photo', 'file', { extensions: 'txt' }],
    ];
  }
}`;

const CONTROLLER = `
import { Controller, Model } from 'mullion';
import Item from '../models/Item.ts';
import Signup from '../models/Signup.ts';
export default class extends Controller {
  async actionIndex() {
    const model = new Signup();
    if (model.load(this.request.body) && (await model.validate(this))) return this.save(model.toArray());
    return this.render('signup', { model });
  }
  async actionItems() {
    const items = [new Item(), new Item()];
    if (Model.loadMultiple(items, this.request.body) && (await Model.validateMultiple(items, this))) {
      return this.save(await Promise.all(items.map(async ({ title, photo }) => [title, String(await photo?.buffer())])));
    }
    return this.render('items', { items });
  }
  actionDone() {
    return this.render('done');
  }
  save(data) {
    this.app.params.save(data);
    return this.redirect(this.url('done'));
  }
}`;

export const LAYOUT = `<!doctype html><html lang="en"><head><title>Form</title><link rel="icon" href="data:,"></head>
<body><main><h1>Form</h1><%= $content %></main></body></html>`;

const FILES = {
  'models/Signup.ts': SIGNUP,
  'models/Item.ts': ITEM,
  'controllers/SiteController.ts': CONTROLLER,
  'views/layouts/main.eta': LAYOUT,
  'views/site/done.eta': 'Done',
  'views/site/signup.eta': `<% const form = beginWidget('ActiveForm', { ajaxValidation: true }) %>
    <%= form.errorSummary() %>
    <%= form.field(model, 'login', { hint: 'As others will see it.' }) %>
    <% for (const name of ['age', 'password', 'passwordRepeat', 'news']) { %><%= form.field(model, name) %><% } %>
    <%= form.field(model, 'bio', { type: 'textarea' }) %>
    <%= form.field(model, 'tags', { choices: ['a', 'b'] }) %>
    <%= form.field(model, 'size', { type: 'radioList', choices: { s: 'Small', l: 'Large' } }) %>
    <button>Send</button>
    <% endWidget() %>`,
  'views/site/items.eta': `<% const form = beginWidget('ActiveForm', { ajaxValidation: true }) %>
    <% items.forEach((item, i) => { %><%= form.field(item, \`[\${i}]title\`) %><%= form.field(item, \`[\${i}]photo\`) %><% }) %>
    <button>Send</button>
    <% endWidget() %>`,
};

/** A site with a sign-up form at `/` and a tabular one at `/site/items`. `saved` holds what passed validation. */
export async function formSite(files = {}, config = {}) {
  const saved: unknown[] = [];
  const params = { save: (data: unknown) => saved.push(data) };
  return { saved, ...(await makeApp({ ...FILES, ...files }, { csp: true, params, ...config })) };
}
