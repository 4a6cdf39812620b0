/** A site whose home page has every built-in widget, with every part and state. */
export const EVERY_WIDGET: Record<string, string> = {
  'views/layouts/main.eta': `<!doctype html>
<html lang="<%= $page.language %>" dir="<%= $request.query.dir ?? 'ltr' %>">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>Every widget</title><link rel="icon" href="/site/none"></head>
<body><main><h1>Every widget</h1>
<%= $content %></main></body></html>`,

  'controllers/SiteController.js': `import { CaptchaAction, Controller, Model } from 'mullion';
    class Order extends Model {
      name = ''; email = ''; password = ''; phone = ''; notes = ''; size = ''; toppings = []; crust = ''; extras = [];
      terms = false; photo = null; heat = 3; colour = '#336699'; day = ''; code = ''; token = 'x';
      rules() {
        return [
          [['name', 'email', 'size', 'crust'], 'required'],
          ['email', 'email'],
          ['terms', 'boolean'],
          ['photo', 'file'],
          [['password', 'phone', 'notes', 'toppings', 'extras', 'heat', 'colour', 'day', 'code', 'token'], 'safe'],
        ];
      }
    }
    class Search extends Model {
      name = ''; kind = ''; radius = 0; rings = false;
      rules() { return [[['name', 'kind', 'rings'], 'safe'], ['radius', 'integer']]; }
    }
    export default class extends Controller {
      csrf = false;
      actions() { return { captcha: CaptchaAction }; }
      actionNone() { this.response.statusCode = 204; }
      async actionIndex() {
        const model = new Order();
        if (this.request.query.invalid) await model.validate();
        return this.render('index', { model, search: new Search() });
      }
      actionFail() { throw new Error('Broken on purpose.'); }
    }`,

  'views/site/index.eta': `<% const planets = [['Mercury', 2440], ['Venus', 6052], ['Earth', 6371], ['Mars', 3390], ['Jupiter', 69911]].map(([name, radius]) => ({ name, radius, rings: radius > 9999 })) %>
<h2>Navigation</h2>
<% widget('Menu', { id: 'menu', items: [
  { label: 'Home', url: '/site/home' },
  { label: 'Planets', url: '/site/planets', items: [{ label: 'Earth', url: '/site/earth', active: true }, { label: 'Mars', url: '/site/mars', linkAttributes: { rel: 'next' } }] },
  { label: 'More', items: [{ label: 'About', url: '/site/about', attributes: { class: 'last' } }] },
] }) %>
<% widget('Breadcrumbs', { items: [{ label: 'Planets', url: '/site/planets' }, 'Earth'] }) %>
<% widget('LinkPager', { id: 'pager', pageCount: 20, currentPage: 9, label: 'Chapters' }) %>
<% widget('Tabs', { id: 'tabs', label: 'Saturn', items: [{ label: 'Rings', content: 'Mostly ice.' }, { label: 'Moons', content: 'Titan is the largest.', attributes: { lang: 'en' } }, { label: 'Weather', content: 'Windy.' }] }) %>
<h2>Messages</h2>
<% for (const type of ['info', 'success', 'warning', 'error']) widget('Alert', { type, message: $html\`This is a message of type \${type}, with <a href="/site/about">a link</a>.\`, dismissible: type !== 'info' }) %>
<% beginWidget('Dialog', { id: 'dialog', title: 'Delete this post?', opener: 'Delete…' }) %>This cannot be undone.<% slot('footer', () => { %><button type="submit">Delete</button><% }) %><% endWidget() %>
<h2>Data</h2>
<% widget('GridView', { id: 'grid', dataProvider: planets, caption: 'Planets', pageSize: 3, defaultSort: 'name', columns: [
  { attribute: 'name', rowHeader: true, footer: 'Five in all' },
  { attribute: 'radius', format: 'integer', label: 'Radius (km)', attributes: { class: 'amount' } },
  { attribute: 'rings', sort: false },
  { value: (row) => $html.a('Edit', '/site/edit?name=' + row.name) },
] }) %>
<% widget('GridView', { id: 'admin', dataProvider: planets.slice(3), caption: 'Outer planets', filterModel: search, rowKey: 'name', columns: [
  { type: 'checkbox' },
  { type: 'serial' },
  { attribute: 'name', filter: { hint: 'Or a part of it.' } },
  { label: 'Kind', value: (row) => row.rings ? 'Gas' : 'Rock', filter: { attribute: 'kind', choices: { Solid: ['Rock'], Gas: 'Gas' } } },
  'radius',
  { attribute: 'rings', filter: { type: 'radioList' } },
  { type: 'actions' },
] }) %>
<% widget('GridView', { dataProvider: [], columns: ['name', 'radius'], caption: 'Comets' }) %>
<% widget('ListView', { id: 'list', dataProvider: planets, itemView: (row) => row.name, sorters: ['name', 'radius'], defaultSort: '-name', pageSize: 3 }) %>
<% widget('ListView', { dataProvider: [], itemView: String }) %>
<% widget('DetailView', { model: planets[4], fields: ['name', 'radius:integer:Radius (km)', 'rings'] }) %>
<h2>A form</h2>
<% const form = beginWidget('ActiveForm', { id: 'form', method: 'put' }) %>
<%= form.errorSummary() %>
<%= form.field(model, 'name', { hint: 'As on your doorbell.' }) %>
<%= form.field(model, 'email', { attributes: { class: 'wide', data: { kind: 'work' } }, fieldAttributes: { lang: 'en', class: 'second' } }) %>
<%= form.field(model, 'password') %>
<%= form.field(model, 'phone', { input: (control) => widget('MaskedInput', { ...control, mask: '999-9999' }) }) %>
<%= form.field(model, 'notes', { type: 'textarea' }) %>
<%= form.field(model, 'size', { prompt: 'Choose…', choices: { Round: { s: 'Small', l: 'Large' }, q: 'Square' } }) %>
<%= form.field(model, 'extras', { choices: ['Olives', 'Capers', 'Basil'] }) %>
<%= form.field(model, 'crust', { type: 'radioList', choices: ['Thin', 'Thick'] }) %>
<%= form.field(model, 'toppings', { type: 'checkboxList', choices: { cheese: 'Cheese', Vegetables: { onion: 'Onion', pepper: 'Pepper' } } }) %>
<%= form.field(model, 'heat', { type: 'range' }) %>
<%= form.field(model, 'colour', { type: 'color' }) %>
<%= form.field(model, 'day', { type: 'date' }) %>
<%= form.field(model, 'photo') %>
<%= form.field(model, 'code', { input: (control) => widget('Captcha', control) }) %>
<%= form.field(model, 'terms', { hint: 'You can cancel at any time.' }) %>
<%= form.field(model, 'token', { type: 'hidden' }) %>
<p><button type="submit" id="send">Order</button> <button type="reset">Start again</button></p>
<% endWidget() %>`,
};
