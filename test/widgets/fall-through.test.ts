import { describe, expect, it } from 'vitest';
import { html, Widget } from '../../src/view.js';
import { render, renderError, siteViews } from '../support/views.js';

const classOf = (body: string) =>
  `import { Widget } from 'mullion/view'; export default class extends Widget { ${body} }`;
const VIEW = "<p<%= $attrs({ class: 'own' }, attributes) %>></p>";

const files = {
  'widgets/Bare.js': classOf('pageSize = 0'),
  'widgets/views/bare.eta': VIEW,
  'widgets/Declared.js': classOf('attributes = {}'),
  'widgets/views/declared.eta': VIEW,
  'widgets/Own.js': classOf(''),
  'widgets/views/own.eta': VIEW.replace('attributes', 'this.attributes'),
  'widgets/Plain.eta': VIEW,
  'widgets/PlainOwn.eta': VIEW.replace('attributes', 'this.attributes'),
};

describe.each(['Bare', 'Declared', 'Own', 'Plain', 'PlainOwn'])('attributes fall through to %s', (name) => {
  const data = { text: '"><b>\'', more: { class: 'b', 'data-id': 7 } };
  const tag = (attributes: string) => render(`<widget:${name} ${attributes} />`, data, files);

  it.each([
    ['', '<p class="own"></p>'],
    ['class="a" hidden aria-label="<%= text %>"', '<p class="own a" hidden aria-label="&quot;&gt;&lt;b&gt;&#39;"></p>'],
    ['class="a" attributes="<%= more %>"', '<p class="own b a" data-id="7"></p>'],
    ['class="a <%= false && text %> b-<%= 0 %>"', '<p class="own a b-0"></p>'],
    ['class="is-<%= false %> <%= [1, null, 2] %>"', '<p class="own is-false 1 2"></p>'],
    ['lang="en" <%= more %>', '<p class="own b" lang="en" data-id="7"></p>'],
    ['onclick="go(1 &lt; 2)" @click.stop="a = !a"', '<p class="own" onclick="go(1 &lt; 2)" @click.stop="a = !a"></p>'],
    ['<%= {} %> hx-on:click="go()"', '<p class="own" hx-on:click="go()"></p>'],
    ['style="width: <%= 5 %>%"', '<p class="own" style="width: 5%"></p>'],
    ['x-data="{ n: <%= Promise.resolve(1) %> }"', '<p class="own" x-data="{ n: 1 }"></p>'],
  ])('from a tag: %s', async (attributes, expected) => {
    expect(await tag(attributes)).toBe(expected);
  });

  it.each(['onclick="go(<%= text %>)"', 'x-on:click="go(\'<%= text %>\')"'])('as on an element: %s', async (code) => {
    const onElement = await render(`<p class="own" ${code}></p>`, data);
    expect(await tag(code)).toBe(onElement.replaceAll("'", '&#39;'));
  });

  it('as data, when a value is the whole of a handler', async () => {
    const expected = await render("<p<%= $attrs({ class: 'own', onclick: text }) %>></p>", data);
    expect(await tag('onclick="<%= text %>"')).toBe(expected);
    expect(await tag('<%= { onclick: text } %>')).toBe(expected);
  });

  it.each(["{ class: 'b', 'data-id': 7 }", 'more'])('from a directive: %s', async (props) => {
    expect(await render(`<% widget('${name}', ${props}) %>`, data, files)).toBe('<p class="own b" data-id="7"></p>');
  });
});

it.each([false, true])('attributes fall through on a hit as on a miss, with debug %s', async (debug) => {
  const page = `<% cache('a', () => { %><widget:Bare class="a" onclick="go(<%= 1 %>)" /><% dynamic('Bare', { class: 'b' }) %><% }) %>`;
  const { text } = await siteViews({ ...files, 'views/page.eta': page }, { debug });
  const expected = '<p class="own a" onclick="go(1)"></p><p class="own b"></p>';
  expect([await text('page'), await text('page')]).toEqual([expected, expected]);
});

describe('a name in a call', () => {
  class Sized extends Widget {
    pageSize = 0;
    style = '';

    override run() {
      return html`${this.pageSize} ${typeof this.style}`;
    }
  }

  it.each([
    '<widget:Sized page-size="<%= 5 %>" style="a" />',
    '<widget:Sized <%= { "page-size": 5 } %> style="a" />',
    "<% widget('Sized', { 'page-size': 5 }) %>",
    "<% widget('Sized', { ...{ 'page-size': 5 } }) %>",
  ])('is a prop if it can be: %s', async (template) => {
    expect(await render(template, {}, {}, { widgets: { Sized } })).toBe('5 string');
  });

  it.each(['href', 'online', 'onSelect'])('is refused if it is neither prop nor attribute: %s', async (name) => {
    expect((await renderError(`<widget:Bare ${name}="a" />`, {}, files)).code).toBe('MULLION_UNKNOWN_PROP');
  });

  it.each(["attributes = ['name']", 'attributes() {}'])('leaves the member %s alone', async (member) => {
    const error = await renderError('<widget:Bare class="a" />', {}, { ...files, 'widgets/Bare.js': classOf(member) });
    expect(error.message).toContain('Bare has no prop "class"');
  });

  it('stays as it is in a directive for a widget without a class', async () => {
    const site = { 'widgets/Keys.eta': '<%= Object.keys(it) %> <%= attributes ?? "none" %>' };
    expect(await render("<% widget('Keys', { class: 'a', 'b-c': 1 }) %>", {}, site)).toBe('class,b-c none');
  });

  it('does not hide a global named attributes', async () => {
    const globals = { attributes: { lang: 'en' } };
    expect(await render('<widget:Bare />', {}, files, { globals })).toBe('<p class="own" lang="en"></p>');
  });

  it("adds to a theme's attributes", async () => {
    const site = {
      ...files,
      'themes/night/theme.json': '{ "widgets": { "Bare": { "attributes": { "class": "dark" } } } }',
    };
    expect(await render('<widget:Bare class="a" />', {}, site, { theme: 'night' })).toBe('<p class="own dark a"></p>');
  });
});

describe('an attribute that the widget never prints', () => {
  async function warningsOf(widget: Record<string, string>, attributes = 'class="a"') {
    const warnings: string[] = [];
    const site = { ...widget, 'views/page.eta': `<widget:Box ${attributes} />` };
    const { text } = await siteViews(site, { onWarning: (message) => warnings.push(message) });
    await text('page');
    await text('page');
    return warnings;
  }
  const view = (text: string, body = '') => ({ 'widgets/Box.js': classOf(body), 'widgets/views/box.eta': text });

  it.each([
    view('<p class="own">attributes</p>'),
    view('<p></p>', 'attributes = {}'),
    view('<p></p>', "run() { return this.render('box') }"),
    { ...view("<% include('part') %>"), 'widgets/views/part.eta': '<p></p>' },
    { 'widgets/Box.eta': '<p class="own"></p>' },
  ])('is logged once: %j', async (widget) => {
    expect(await warningsOf(widget)).toEqual([
      expect.stringMatching(/^views\/page.eta:1:13: MULLION_DROPPED_ATTRIBUTE/),
    ]);
  });

  it.each([
    view('<% if (false) { %><p<%= $attrs(attributes) %>></p><% } %>'),
    view('', 'run() { return this.attributes.class }'),
    { ...view("<% include('part') %>"), 'widgets/views/part.eta': VIEW },
    { 'widgets/Box.eta': '<p class="<%= it.class %>"></p>' },
    { 'widgets/Box.eta': '<p<%= $attrs(it) %>></p>' },
  ])('is not suspected in %j', async (widget) => {
    expect(await warningsOf(widget)).toEqual([]);
  });

  it('is no mistake when a widget without a class reads it as a prop', async () => {
    expect(await warningsOf({ 'widgets/Box.eta': '<%= title %><%= pageSize %>' }, 'title="a" page-size="1"')).toEqual(
      [],
    );
  });
});
