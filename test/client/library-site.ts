import { readFileSync } from 'node:fs';
import { CaptchaAction, type Config, Model, type Rules } from '../../src/index.js';
import { controller } from '../support/app.js';
import { delay } from '../support/views.js';

const source = (file: string) => readFileSync(new URL(`../../node_modules/${file}`, import.meta.url), 'utf8');

export const LIBRARIES = {
  'no library': { script: '', boost: '' },
  'htmx 2': { script: source('htmx2/dist/htmx.min.js'), boost: 'hx-boost="true"' },
  'htmx 4': { script: source('htmx.org/dist/htmx.min.js'), boost: 'hx-boost:inherited="true"' },
  Turbo: { script: source('@hotwired/turbo/dist/turbo.es2017-umd.js'), boost: '' },
};

export type Library = keyof typeof LIBRARIES;

export const ATTACK = '</noscript></template><img src="data:," onerror="window.attacked = true">';

class Contact extends Model {
  name = '';
  town = '';
  override rules(): Rules<this> {
    return [
      ['name', 'required', { message: 'Give a name.' }],
      ['town', 'string', { max: 3, tooLong: 'Too long a town.' }],
      ['name', 'unique', { lookup: (name) => name === 'taken', message: 'That is taken.' }],
    ];
  }
}

/** Every built-in widget, a site's own with each kind of asset, and deferred regions. */
const WIDGETS = `<i id="version">Version <%= nextVersion() %></i>
<% widget('Menu', { items: [{ label: 'Us', url: '/site/about' }] }); widget('Breadcrumbs', { items: ['Crumb'] }) %>
<% widget('Alert', { id: 'alert', message: 'Careful.', dismissible: true }) %>
<widget:Tabs id="tabs" items="<%= [{ label: 'One', content: 'First' }] %>"><slot:tab label="Two">Second</slot:tab></widget:Tabs>
<% beginWidget('Dialog', { id: 'dialog', title: 'Terms', opener: 'Read the terms' }) %>Be kind.<% endWidget() %>
<% widget('GridView', { id: 'grid', dataProvider: rows, pageSize: 2, columns: [{ attribute: 'n', view: '_cell' }] }) %>
<widget:GridView id="slotted" data-provider="<%= rows %>" page-size="<%= 2 %>" default-sort="n">
  <slot:column attribute="n" let="value">No. <%= await delay(1, value) %></slot:column></widget:GridView>
<widget:ListView id="list" data-provider="<%= rows %>" page-size="<%= 3 %>"><slot:item let="row"><%= row.n %></slot:item></widget:ListView>
<widget:DetailView id="detail" model="<%= { colour: 'teal' } %>"><slot:field attribute="colour" let="value"><%= value %></slot:field></widget:DetailView>
<% widget('LinkPager', { id: 'pager', pageCount: 2 }) %>
<% beginWidget('ContentDecorator', { view: '_box' }) %><% widget('MaskedInput', { id: 'due', mask: '99/99' }) %><% endWidget() %>
<% widget('Captcha', { id: 'captcha' }) %>
<% const form = beginWidget('ActiveForm', { id: 'form', action: '/site/contact' }) %><%= form.field(model, 'name') %><% include('_town') %><button>Send</button><% endWidget() %>
<% defer({ fallback: 'Loading' }, async () => { await delay(5) %><p id="note"><%= attack %></p>
  <% defer({ fallback: 'Loading' }, async () => { await delay(5); widget('Badge', { id: 'badge' }) }) %>
<% }) %>`;

const VIEWS = {
  widgets: `<% fragment('all', () => { %><turbo-frame id="box"><div id="all">${WIDGETS}</div></turbo-frame><% }) %><a id="away" href="/site/about">Away</a>`,
  stream: `<turbo-stream action="update" target="box"><template><div id="all">${WIDGETS}</div></template></turbo-stream>`,
  contact: `<% const form = beginWidget('ActiveForm', { clientValidation: false }) %><%= form.field(model, 'name') %><button>Send</button><% endWidget() %>`,
  about: `<% $page.registerCss('h2 { margin: 3px }') %><h2>About us</h2>`,
  login:
    '<h2>Log in</h2><form method="post"><input type="hidden" name="_csrf" value="<%= $page.csrfToken %>"><button>Enter</button></form>',
  planted: `<turbo-frame id="box"><%~ '<script>window.planted = true</script>' %>Planted</turbo-frame>`,
  _cell: `<% defer({ fallback: 'Loading' }, () => { %><%= delay(1, value) %><% }) %>`,
  _town: '<% await delay(1) %><widget:Field model="<%= model %>" attribute="town" id="town" />',
  _box: '<p id="decorated"><%= $content %></p>',
};

const filesFor = ({ script, boost }: (typeof LIBRARIES)[Library]) => ({
  'public/library.js': script,
  'views/layouts/main.eta': `<% $page.registerBundle('mullion'); $page.registerCsrfMeta() %><!doctype html><html><head><title>Test</title>
    <link rel="icon" href="data:,"><meta name="csp-nonce" content="<%= $page.nonce %>"><meta name="turbo-refresh-method" content="morph">
    <meta name="htmx-config" content='{"includeIndicatorStyles":false}'><script src="/library.js" nonce="<%= $page.nonce %>"></script>
    </head><body ${boost}><%= $content %></body></html>`,
  ...Object.fromEntries(Object.entries(VIEWS).map(([name, text]) => [`views/site/${name}.eta`, text])),
  'widgets/Badge.js': `import { Widget, html } from 'mullion';
    export default class extends Widget {
      static assets = { css: ['own.css'], js: ['first.js', 'second.js'], depends: ['mullion'] };
      run() {
        this.page.registerCss('.badge { margin: 7px }');
        this.page.registerJs('window.early = true', 'head');
        this.page.registerJs('window.inline = window.second');
        return html\`<b id="\${this.id}" class="badge" data-mullion="Badge">New</b>\`;
      }
    }`,
  'widgets/own.css': '.badge { color: rgb(0, 128, 128) }',
  'widgets/first.js': 'window.first = true',
  'widgets/second.js': `window.second = window.first;
    Mullion.widget('Badge', (badge) => {
      const mark = () => (badge.title = 'started');
      mark();
      badge.addEventListener('mullion:morph', mark);
    });`,
});

/** What `useBrowser` needs for a site under a library. `requests` lists what was not a GET, and what followed it. */
export function siteUnder(library: Library, csp = true) {
  const requests: string[] = [];
  let version = 0;
  const data = () => ({ rows: Array.from({ length: 6 }, (_, n) => ({ n })), model: new Contact(), attack: ATTACK });
  const site = controller({
    actions: () => ({ captcha: { class: CaptchaAction } }),
    filters: () => ['accessControl + secret'],
    accessRules: () => [{ allow: true, roles: ['@'] }],
    actionIndex() {
      return this.render('index');
    },
    actionShow(params: any) {
      return this.render(params.string('view'));
    },
    actionAbout() {
      return this.render('about');
    },
    actionSecret() {
      return this.render('about');
    },
    actionWidgets() {
      return this.stream('widgets', data());
    },
    actionPart() {
      return this.render('widgets', data(), { fragment: 'all' });
    },
    actionAjax() {
      return this.renderAjax('widgets', data());
    },
    actionStream() {
      if (this.request.isAjax) return this.renderAjax('widgets', data());
      this.response.headers.set('content-type', 'text/vnd.turbo-stream.html');
      return this.renderAjax('stream', data());
    },
    async actionContact() {
      const model = new Contact();
      if (model.load(this.request.body)) await model.validate(this);
      return this.render('contact', { model });
    },
    actionRemove() {
      return this.redirect('/site/about');
    },
    async actionLogin() {
      if (this.request.method === 'GET') return this.render('login');
      await this.user.login({ id: 1 });
      return this.redirect(this.user.returnUrl);
    },
  });
  const config: Config = {
    csp,
    controllerMap: { site },
    globals: { delay, widgetData: data, nextVersion: () => ++version },
    user: { findIdentity: (id) => ({ id }) },
    on: {
      beforeSend({ request: { method, path } }) {
        if (path.startsWith('/site/') && (method !== 'GET' || requests.length > 0)) requests.push(`${method} ${path}`);
      },
    },
  };
  return { config, files: filesFor(LIBRARIES[library]), requests };
}
