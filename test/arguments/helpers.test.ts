import { trialSite } from './site.js';
import { expect, test } from 'vitest';
import { createServer } from '../../src/server/fastify/create-app.js';
import { ActiveForm, html, Widget } from '../../src/index.js';
import { makeSite } from '../support/site.js';
import { FIELD_OPTIONS, Form } from './form.js';
import { callablesOf, faultsOf } from './trial.js';

const attributes = { class: 'wide', title: 'Hello', data: { size: 2 } };
const input = ['q', 'text', attributes];
const checkable = ['agree', true, { label: 'Agree', uncheck: '0', value: 'yes', title: 'Hello' }];
const choices = [{ value: 's', label: 'Small' }, 'm', { label: 'More', choices: { l: 'Large' } }];
const choiceList = ['size', ['s'], choices, { legend: 'Size', unselect: 'none', inputAttributes: { class: 'a' } }];
const part = ['root', attributes, { current: true }, { lang: 'en' }];
const INPUT_OPTIONS = Object.fromEntries(
  Object.entries(FIELD_OPTIONS).filter(([name]) => name !== 'view' && name !== 'fieldAttributes'),
);
const day = '2026-03-05T14:30:00Z';
const urlOptions = { anchor: 'top', absolute: true, scheme: 'https' };

/** Every function that a template can call, with all the arguments that it takes. */
const CALLS: Record<string, unknown[]> = {
  $asset: ['logo.svg'],
  $attrs: [attributes, { style: { color: 'red' } }],
  $part: part,
  '$part.merge': part,
  $t: ['Hello, {name}', { name: 'Ann' }, 'app'],
  '$t ': ['app', 'Hello, {name}', { name: 'Ann' }],

  '$html.raw': ['<b>'],
  '$html.attrs': [attributes],
  '$html.tag': ['p', 'Text', attributes],
  '$html.a': ['Text', '/there', attributes],
  '$html.mailto': ['Text', 'a@example.test', attributes],
  '$html.img': ['/logo.svg', attributes],
  '$html.ul': [['a', 'b'], attributes],
  '$html.ol': [['a', 'b'], attributes],
  '$html.label': ['Text', 'q', attributes],
  '$html.button': ['Text', attributes],
  '$html.submitButton': ['Text', attributes],
  '$html.resetButton': ['Text', attributes],
  '$html.input': ['search', ...input],
  '$html.textInput': input,
  '$html.hiddenInput': input,
  '$html.passwordInput': input,
  '$html.fileInput': ['q', null, attributes],
  '$html.textarea': input,
  '$html.checkbox': checkable,
  '$html.radio': checkable,
  '$html.select': ['size', 's', choices, { prompt: 'Choose', unselect: 'none', title: 'Hello' }],
  '$html.options': ['s', choices],
  '$html.checkboxList': choiceList,
  '$html.radioList': choiceList,

  $format: [12.5, ['currency', 'EUR']],
  '$format.text': ['Text'],
  '$format.ntext': ['Text'],
  '$format.email': ['a@example.test'],
  '$format.url': ['https://example.test/'],
  '$format.boolean': [true],
  '$format.date': [day, 'long'],
  '$format.time': [day, { hour: 'numeric' }],
  '$format.dateTime': [day, 'short'],
  '$format.relativeTime': [day, { now: '2026-03-06', numeric: 'auto' }],
  '$format.number': [1.25, { maximumFractionDigits: 1 }],
  '$format.integer': [12],
  '$format.percent': [0.255, 1],
  '$format.currency': [12, 'EUR'],
  '$format.size': [2048, { base: 1024 }],
  '$format.list': [['a', 'b'], { type: 'disjunction' }],

  $url: ['site/index', { id: 7, tags: ['a'] }, urlOptions],
  '$url.to': ['/there', urlOptions],
  '$url.home': [urlOptions],
  '$url.base': [urlOptions],
  '$url.canonical': [],
  '$url.current': [{ page: 2 }, urlOptions],
  '$url.remember': ['/there', 'back'],
  '$url.previous': ['back'],

  '$page.title=': ['Title'],
  '$page.dependOnUrl': [],
  '$page.preventCaching': [],
  '$page.stableId': ['w0'],
  '$page.peek': [html`<p>`],
  '$page.resolveUrl': [['site/index', { id: 7 }]],
  '$page.provide': ['key', 'Text'],
  '$page.inject': ['key', 'Text'],
  '$page.placeholder': [() => 'Text'],
  '$page.reportForm': [() => []],
  '$page.registerMeta': [{ name: 'robots', content: 'none' }, { key: 'robots' }],
  '$page.registerCsrfMeta': [],
  '$page.registerHtml': [html`<hr>`, { key: 'rule' }],
  '$page.registerLink': [{ rel: 'icon', href: '/a.png' }, { key: 'icon' }],
  '$page.registerCss': ['a{}', { key: 'a', depends: ['base'], media: 'print' }],
  '$page.registerCssFile': ['/a.css', { depends: ['base'], media: 'print' }],
  '$page.registerJs': ['go(n)', { key: 'a', position: 'head', module: true, values: { n: 1 }, depends: ['base'] }],
  '$page.registerJsFile': ['/a.js', { position: 'head', module: true, depends: ['base'], crossorigin: 'anonymous' }],
  '$page.registerBundle': [{ css: ['/b.css'], js: ['/b.js'], depends: ['base'], position: 'head', module: true }],
  '$page.registerEntry': ['main.ts', { position: 'head', depends: ['base'], crossorigin: 'anonymous' }],

  'form.field': [new Form(), 'name', FIELD_OPTIONS],
  'form.input': [new Form(), 'name', INPUT_OPTIONS],
  'form.label': [new Form(), 'name', { label: 'Name', attributes }],
  'form.hint': [new Form(), 'name', { hint: 'Yours', attributes }],
  'form.error': [new Form(), 'name', { attributes }],
  'form.errorSummary': [[new Form()]],

  'widget.id=': ['own'],
  'widget.renderSlot': ['note', { note: 'Text' }],
  'widget.slotList': ['note'],
  'widget.slotNames': [],
  'widget.widget': ['Plain', {}, 'Text'],
  'widget.render': ['//note', { note: 'Text' }],
  'widget.renderInCaller': ['//note', { note: 'Text' }],
};

const VARIADIC = ['$attrs', '$html.attrs', '$part', '$part.merge'];

/** The table of methods has these, since they are for a controller. */
const BEFORE_RENDERING = ['$page.theme=', '$page.language=', '$page.timeZone='];
/** The table of props has this, which is a setter so that it gives way to a subclass's member. */
const PROPS = ['form.inPlace='];
const NOT_FOR_USERS = ['$page.register', '$page.beforeRendering', 'widget.init', 'widget.run'];

class Plain extends Widget {
  override run() {
    return this.content;
  }
}

function templateFor(callee: string) {
  const use = callee.endsWith('=') ? `<% ${callee} args[0] %>` : `<%= ${callee}(...args) %>`;
  if (callee === '$part.merge') return `<p<%= $attrs($part.merge(...args)) %>></p>`;
  if (VARIADIC.includes(callee)) return `<p${use}></p>`;
  if (callee.startsWith('form.')) return `<% const form = beginWidget('ActiveForm') %>${use}<% endWidget() %>`;
  if (!callee.startsWith('widget.')) return `${use}<%= $page.title %>`;
  return `<% const own = beginWidget('Plain') %>${use.replace('widget.', 'own.')}<%= own.id %><% endWidget() %>`;
}

test.each(Object.keys(CALLS))('%s explains each wrong argument', async (callee) => {
  const files = {
    'views/call.eta': templateFor(callee.trim()),
    'views/note.eta': '<%= it.note %>',
    'public/logo.svg': '',
    'main.ts': '',
  };
  const { answer } = await trialSite(files, {
    widgets: { Plain },
    vite: { devServer: '/vite' },
    bundles: { base: { css: ['/base.css'] } },
  });
  const faults = await faultsOf({
    args: () => CALLS[callee]!,
    run: (args) => answer((controller) => controller.render('//call', { args })),
    // What is provided comes back as it is, whatever it is.
    free: /provide|inject/.test(callee) ? ['1'] : ['note'],
    unmatched: callee === '$html.options' ? '0' : /select|List/.test(callee) ? '1' : undefined,
    isVariadic: VARIADIC.includes(callee) || callee.endsWith('='),
  });
  expect(faults).toEqual([]);
});

test('the table has a row for every helper', async () => {
  const { app, site } = await createServer({ basePath: makeSite() });
  const names = [...site.renderer.engine.templates.options.variables.keys()];
  await app.close();
  // These hold data, or are the services, which no template's text passes through.
  const helpers = names.filter((name) => !['$content', '$app', '$request', '$session', '$user'].includes(name));
  const found: Record<string, object> = { form: ActiveForm.prototype, widget: Widget.prototype };
  const { answer } = await trialSite({ 'views/all.eta': `<% Object.assign(found, { ${helpers.join()} }) %>` });
  await answer((controller) => controller.render('//all', { found }));

  const inherited = callablesOf(Widget.prototype).map((name) => `form.${name}`);
  const all = Object.entries(found).flatMap(([name, helper]) => [
    ...(typeof helper === 'function' && name !== '$html' ? [name] : []),
    ...callablesOf(helper).map((member) => `${name}.${member}`),
  ]);
  const covered = [...Object.keys(CALLS), ...BEFORE_RENDERING, ...PROPS, ...NOT_FOR_USERS, ...inherited];
  expect(all.length).toBeGreaterThan(60);
  expect(all.filter((name) => !covered.includes(name))).toEqual([]);
});
