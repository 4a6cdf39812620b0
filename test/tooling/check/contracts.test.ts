import { fileURLToPath } from 'node:url';
import { describe, expect, it, vi } from 'vitest';
import { checkSite } from '../../../src/tooling/check/check.js';
import { makeSite } from '../../support/site.js';
import { contentsOf, folderWith } from '../overrides/site.js';
import { expectMarked } from './expect.js';

vi.setConfig({ testTimeout: 120_000 });

const BOX = `<% /** @mustUse token, $content - The form is refused without it. */ %>
<form><%= it.token %><%= $content %></form>`;
const BROKEN = ' ✗ MUST_USE';

/** Each override of the widget Box in a theme of its own, beside the files that it brings. */
function inThemes(original: string, overrides: (string | Record<string, string>)[]) {
  const files = overrides.flatMap((each, index) =>
    Object.entries(typeof each === 'string' ? { box: each } : each).map(([name, text]) => [
      `themes/t${index}/views/widgets/Box/${name}.eta`,
      text,
    ]),
  );
  return { 'widgets/Box.eta': original, ...Object.fromEntries(files) };
}

it('accepts each way to use a name', async () => {
  await expectMarked(
    inThemes(BOX, [
      '<%= token ?? "" %><%= $content %>',
      '<%= it.token %><%= this.content %>',
      '<%= it["token"] %><%= $content %>',
      '<%= this.token %><%= $content %>',
      '<% const { token } = it %><%= token %><%= $content %>',
      '<%= JSON.stringify(it) %><%= $content %>',
      "<div><% include('@parent') %></div>",
      '<% include(it.partial) %>',
      { box: "<% include('_a') %>", _a: "<%= $content %><% include('_b', it) %>", _b: '<%= it.token %>' },
      { box: "<% include('_a', { mine: it.token }) %><%= $content %>", _a: '<%= mine %>' },
    ]),
  );
});

it('refuses what only looks like a use', async () => {
  const { messages } = await expectMarked(
    inThemes(BOX, [
      `<%= $content %>${BROKEN}`,
      `<%= it.token %>${BROKEN}`,
      `<% /** @mustUse token */ %><!-- token --><%= "token" %><%= $content %>${BROKEN}`,
      `<% const token = 1 %><%= token %><%= it.other?.token %><%= $content %>${BROKEN}`,
      `<%= JSON.stringify(it) %>${BROKEN}`,
      { box: `<% include('_a', { token: '' }) %>${BROKEN}`, _a: '<%= token %><%= $content %>' },
      { box: `<% include('_a', it) %>${BROKEN}`, _a: "<%= $content %><% if (it.more) include('_a') %>" },
    ]),
  );
  expect(messages).toContain(
    'overrides widgets/Box.eta, and must use token as that does. The form is refused without it.',
  );
});

it('takes members, choices and text', async () => {
  const original = `<% /**
 * @mustUse field.label,
 *   field.error | field.model
 * @mustUse "data-box"
 */ %>
<p data-box><%= it.field.label %><%= it.field.error %></p>`;
  await expectMarked(
    inThemes(original, [
      "<% const { label, model } = it.field %><p<%= $attrs({ 'data-box': model }) %>><%= label %></p>",
      '<% const whole = it.field %><p data-box><%= whole.label %></p>',
      `<p data-box><%= it.field?.label %></p>${BROKEN}`,
      `<% /* data-box */ %><%= it.field.label %><%= it.field.error %>${BROKEN}`,
    ]),
  );
});

it('holds through chains and translations, and blames the view that broke it', async () => {
  const view = 'views/widgets/Box/box.eta';
  const { messages } = await expectMarked({
    'widgets/Box.eta': BOX,
    [view]: `<% /** @mustUse extra */ %><% include('_token') %><%= it.extra %><%= $content %>${BROKEN}`,
    'views/widgets/Box/_token.eta': '<%= it.token %>',
    'views/widgets/Box/de/box.eta': `<%= it.extra %><%= $content %>${BROKEN}`,
    'themes/plain/views/widgets/Box/_token.eta': '',
    [`themes/day/${view}`]: `<%= it.token %><%= $content %>${BROKEN}`,
    'themes/night/theme.json': '{ "extends": "day" }',
    [`themes/night/${view}`]: "<% include('@parent') %>",
    'themes/late/theme.json': '{ "extends": "night" }',
    [`themes/late/${view}`]: `<%= it.extra %><%= $content %>${BROKEN}`,
  });
  expect(messages).toContain('In the theme "plain": This view overrides widgets/Box.eta, and must use token');
  expect(messages).toContain(`overrides ${view}, and must use extra`);
});

it('reports a contract that is malformed, or that its own view does not keep', async () => {
  await expectMarked({
    'views/a.eta': '<% /** @mustUse */ %> ✗ BAD_DECLARATION',
    'views/b.eta': '<% /** @mustUse one two */ %> ✗ BAD_DECLARATION',
    'views/c.eta': '<% /** @mustUse tokn */ %><%= it.token %> ⚠ IDLE_CONTRACT',
    'views/d.eta': '<% /* @mustUse is for doc comments. */ %>',
  });
});

it("is an error in the site's own override, and a warning in an installed theme's", async () => {
  const site = folderWith({
    'widgets/Box.eta': BOX,
    'mullion.config.js': "export default { themes: { dusk: 'dusk' } };",
    'node_modules/dusk/views/widgets/Box/box.eta': '<%= $content %>',
  });
  expect(await site.mullion('check')).toMatchObject({
    code: 0,
    out: expect.stringContaining('warning MULLION_MUST_USE'),
  });
  site.write({ 'views/widgets/Box/box.eta': '<%= $content %>' });
  expect(await site.mullion('check')).toMatchObject({
    code: 1,
    out: expect.stringContaining('error MULLION_MUST_USE'),
  });
});

describe("Mullion's own views", () => {
  const released = contentsOf(fileURLToPath(new URL('fixtures/released-views', import.meta.url)));
  const under = (folder: string, views: Record<string, string>) =>
    Object.fromEntries(Object.entries(views).map(([name, text]) => [`${folder}/${name}`, text]));

  it('accept the views of version 0.1.0 as overrides, and others that do the same by hand', async () => {
    await expectMarked({
      ...under('themes/released/views', released),
      ...under('themes/own/views/widgets', {
        'ActiveForm/active-form.eta':
          '<form><% for (const [name, value] of hiddenFields) { %><%= $html.hiddenInput(name, value) %><% } %><%= $content %></form>',
        'ActiveForm/field.eta': `<div<%= $attrs(field.attributes) %>><label for="<%= field.id %>"><%= field.label %></label>
          <% include('_input') %><small id="<%= field.id %>--error"><%= field.error %></small></div>`,
        'Alert/alert.eta': "<p<%= $attrs({ role: 'status' }) %>><%= message %></p>",
        'Tabs/tabs.eta': '<% for (const tab of tabs) { %><details><%= tab.content %></details><% } %>',
      }),
    });
  });

  it('refuse an override that drops what a form, a script or a screen reader needs', async () => {
    const without = (name: string, from: string | RegExp, to = '') => ({ [name]: released[name].replace(from, to) });
    const root = makeSite(
      under('views', {
        ...without('widgets/ActiveForm/active-form.eta', /<%= hiddenFields.*?%>/),
        ...without('widgets/ActiveForm/field.eta', 'field.attributes', '{}'),
        ...without('widgets/ActiveForm/_input.eta', /field\.inputAttributes/g, '{}'),
        ...without('widgets/ActiveForm/error-summary.eta', 'data-error-summary', 'data-other'),
        ...without('widgets/Alert/alert.eta', ', role'),
        ...without('widgets/Captcha/captcha.eta', '<%= questionUrl %>'),
        ...without('widgets/Dialog/dialog.eta', '<%= $content %>'),
        ...without('widgets/GridView/grid-view.eta', ', attributes)', ')'),
        ...without('widgets/ListView/list-view.eta', ', attributes)', ')'),
        ...without('widgets/MaskedInput/masked-input.eta', ' name,'),
        ...without('widgets/Tabs/tabs.eta', /of tabs/g, 'of []'),
        ...without('system/partial-error.eta', ' role="alert"'),
      }),
    );
    const { findings } = await checkSite(root);
    const broken = findings.filter(({ code }) => code === 'MULLION_MUST_USE');
    expect(broken.map(({ message }) => /must use (\S+)/.exec(message)![1]).join(' ')).toBe(
      '"role" field.inputAttributes hiddenFields "data-error-summary" field.attributes role questionUrl $content attributes attributes name tabs',
    );
  });
});
