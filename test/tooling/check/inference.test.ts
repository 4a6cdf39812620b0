import { expect, test } from 'vitest';
import { Emitter, type Handler } from '../../../src/core/events.js';
import { namesAddedByEvents } from '../../../src/tooling/check/event-data.js';
import { expectMarked } from './expect.js';

const controller = (body: string, before = '') =>
  `import { Controller } from 'mullion'; import { Post, type Page, type User } from '../models/types.js'; ${before}
   export default class extends Controller { ${body} }`;

const MODELS = {
  'models/types.ts': `export interface User { name: string; age: number; email?: string }
    export class Post { title = ''; author!: User; tags: { label: string }[] = []; }
    export interface Page<Row> { rows: Row[]; total: number }`,
  'widgets/Card.ts': `import { Widget } from 'mullion';
    export default class Card extends Widget { count = 0; tone: 'warm' | 'cold' = 'warm'; title = ''; }`,
  'widgets/views/card.eta': '<%= title %>',
};

test('finds mistakes by the types that callers pass, and names the caller', async () => {
  const { findings } = await expectMarked({
    ...MODELS,
    'controllers/SiteController.ts': controller(
      `
      actionUser(user: User) { return this.render('user', { user }); }
      actionList(page: Page<Post>) { return this.stream('list', { page }); }
      actionAjax() { return this.renderAjax('ajax', { row: { id: 1, made: new Date() } }); }
      actionFragment(user: User) { const data = { user }; return this.renderFragment('fragment', 'f', data); }
      actionPartial(data: { user: User }) { return this.renderPartial('partial', data); }
      actionSpread(user: User, rest: any) { return this.render('spread', { ...rest, user }); }
      actionTree(tree: Branch) { return this.render('tree', { tree }); }
      actionShape(shape: Shape) { return this.render('shape', { shape }); }
      actionA(user: User) { return this.render('both', { item: user, note: 'x', extra: 1 }); }
      actionB() { return this.render('both', { item: new Post() }); }
      actionEjs(post: Post) { return this.render('old', { post, count: 1 }); }
      actionOther(name: string, user: User) { return this.render(name, { user }); }`,
      `interface Branch { label: string; children: Branch[] }
      type Shape = { kind: 'round'; radius: number } | { kind: 'square'; side: number };`.replace('\n', ''),
    ),
    'views/site/user.eta': `<%= user.name + user.email?.length %>
      <%= user.nmae %> ⚠ TYPE
      <%= it.user.aeg %> ⚠ TYPE
      <% if (user.emial) { %>x<% } %> ⚠ TYPE
      <% widget('Card', { count: user.name }) %> ⚠ TYPE
      <% include('_declared') %> ⚠ TYPE
      <%= $page.titel %> ✗ TYPE
      <% widget('Card', { count: 'x', title: user.name }) %> ✗ TYPE
      <% layout('wide', { heading: user.name }) %>`,
    'views/site/_declared.eta': '<% /** @param {string} user */ %>',
    'views/layouts/wide.eta': `<%= $content %>
      <%= heading.lenght %> ⚠ TYPE
      <%= user.nmae %> ⚠ TYPE`,
    'views/site/list.eta': `<% for (const post of page.rows) include('_post', { post }) %>`,
    'views/site/_post.eta': `<% post.tags.forEach((tag) => { include('_tag', { tag }) }) %>
      <widget:Badge user="<%= post.author %>" />`,
    'views/site/_tag.eta': `<%= tag.label + post.title + page.total %>
      <%= tag.lable %> ⚠ TYPE
      <%= post.author.nmae %> ⚠ TYPE`,
    'widgets/Badge.eta': '<%= user.nmae %> ⚠ TYPE',
    'views/site/ajax.eta': `<%= row.made.getYeer() %> ⚠ TYPE
      <% const { id, icon = '', badge } = row; if (badge) {} %>
      <% const { mdae } = row %> ⚠ TYPE
      <% for (const { made: { yeer } } of [row]) {} %> ⚠ TYPE
      <% [row].forEach(({ colour: shade }) => shade) %> ⚠ TYPE
      <% const { titel } = $page %> ⚠ TYPE
      <% const { row: picked, absent } = it %><%= absent?.x + picked.id %>
      <%= picked.mdae %> ⚠ TYPE`,
    'views/site/fragment.eta': `<% fragment('f', () => { %><%= user.nmae %><% }) %> ⚠ TYPE`,
    'views/site/partial.eta': '<%= unseen.thing + user.nmae %> ⚠ TYPE',
    'views/site/spread.eta': '<%= unseen.thing + user.nmae %> ⚠ TYPE',
    'views/site/tree.eta': `<% include('_branch', { branch: tree, path: [] }) %>`,
    'views/site/_branch.eta': `<% for (const child of branch.children) include('_twig', { child, path: [path] }) %>
      <%= branch.lable %> ⚠ TYPE`,
    'views/site/_twig.eta': `<% include('_branch', { branch: child }) %>
      <%= child.chilren %> ⚠ TYPE`,
    'views/site/shape.eta': `<% if (shape.kind === 'round') include('_round') %>`,
    'views/site/_round.eta': `<%= shape.radius %>
      <%= shape.side %> ⚠ TYPE`,
    'views/site/both.eta': `<%= item.name ?? item.title %><%= note?.length %>
      <%= item.nothing %> ⚠ TYPE
      <%= note?.lenght %> ⚠ TYPE
      <%= extra %> ⚠ OPTIONAL_DATA`,
    'views/site/old.ejs': `<% var count = { of: 1 } %><%- include('_old', { user: post.author }) %>
      <%= locals.post.titel %> ⚠ TYPE`,
    'views/site/_old.ejs': `<%= count.of + post.title %>
      <%= user.nmae %> ⚠ TYPE`,
    'themes/night/views/site/user.eta': '<%= user.nmae %> ⚠ TYPE',
    'widgets/Rows.ts': `import { Widget } from 'mullion'; import { Post } from '../models/types.js';
      export default class Rows extends Widget { run() { return this.render('rows', { first: new Post() }); } }`,
    'widgets/views/rows.eta': '<%= first.titel %> ⚠ TYPE',
  });
  const message = (file: string, line: number) => findings.find((it) => it.file === file && it.line === line)!.message;
  expect(message('views/site/user.eta', 2)).toBe(
    `Property 'nmae' does not exist on type 'User'. Did you mean "name"? "user" comes from controllers/SiteController.ts:3.`,
  );
  expect(message('views/site/_tag.eta', 2)).toContain(
    '"tag" comes from controllers/SiteController.ts:4, through views/site/_post.eta:1 and views/site/list.eta:1.',
  );
  for (const line of [3, 8])
    expect(message('views/site/ajax.eta', line)).toMatch(
      /Did you mean .made.\? "row" comes from controllers\/SiteController.ts:5/,
    );
  expect(message('views/site/_branch.eta', 2)).toContain(`on type 'Branch'`);
  expect(message('views/site/both.eta', 2)).toContain('SiteController.ts:11 and controllers/SiteController.ts:12.');
  expect(message('views/site/both.eta', 4)).toContain('as it is by controllers/SiteController.ts:12.');
  expect(message('themes/night/views/site/user.eta', 1)).toContain('controllers/SiteController.ts:3');
});

test('allows for the data that a handler of beforeRender adds', async () => {
  await expectMarked({
    ...MODELS,
    'mullion.config.ts': `export default { on: { beforeRender(event) { event.data.note ??= ''; event.data.year = 1; } } };`,
    'controllers/SiteController.ts': controller(`
      actionA(user: User) { return this.render('page', { user, note: 'x' }); }
      actionB(user: User) { return this.render('page', { user }); }`),
    'views/site/page.eta': `<%= note + year %>
      <%= user.nmae %> ⚠ TYPE
      <%= yaer %> ✗ UNKNOWN_NAME`,
  });
});

test.each<[Handler<any>, string[] | undefined]>([
  [() => {}, []],
  [(event) => void (event.view + event.data.user), []],
  [({ view, data: given }) => void (given.title ??= view), ['title']],
  [(event) => void Object.assign(event.data, {}), undefined],
  [(event) => void (event.data = {}), undefined],
  [(event) => void (event.data[event.view] = 1), undefined],
  [(event) => void String(event), undefined],
  [({ ...all }) => void all, undefined],
  [((event: unknown) => void event).bind(null), undefined],
])('reads which names a handler adds: %s', (handler, names) => {
  const app = new Emitter<any>().on('beforeRender', handler);
  expect(namesAddedByEvents({ site: { app }, config: {} } as any)).toEqual(names);
});

test('reads the handlers that bootstrap would attach', () => {
  const added = (bootstrap: (app: any) => unknown) =>
    namesAddedByEvents({ site: { app: new Emitter() }, config: { bootstrap } } as any);
  expect(added((app) => app.on('beforeRender', (event: any) => (event.data.year = 1)))).toEqual(['year']);
  expect(added((app) => app.on('beforeRender', app.handler))).toBeUndefined();
});

test('raises no alarm over callers that cannot be seen or typed', async () => {
  await expectMarked({
    ...MODELS,
    'controllers/SiteController.ts': controller(`
      actionA(user: User) { return this.render('any', { user }); }
      actionB(user: any) { return this.render('any', { user }); }
      actionC(user: User) { return this.render('spread', { user }); }
      actionD(data: Record<string, unknown>) { return this.render('spread', { ...data }); }
      actionE(user: User) { return this.render('/blocks/text', { user }); }
      actionF(kind: string, user: any) { return this.render(\`/blocks/\${kind}\`, { user }); }
      actionG(user: User) { return this.render('loose', { user, tone: 'warm', none: null, list: [], mode: 'a' }); }
      actionH(user: User) { return this.render('mode', { mode: 'edit', user }); }
      actionI() { this.layout = false; return this.render('mode', { mode: 'new' }); }
      actionJ(user: User) { return this.render('/shared/far', { user }); }`),
    'controllers/OtherController.ts': controller(`
      actionA(name: string) { return this.render(name, { user: new Post() }); }`),
    'controllers/HelperController.ts': controller(`
      page(view: string, data: object) { return this.render(view, data); }
      actionA(user: User) { return this.render('near', { user }); }`),
    'controllers/PlainController.js': `import { Controller } from 'mullion';
      class Row { id = 1; constructor(values) { Object.assign(this, values); } }
      export default class extends Controller {
        actionA(id) {
          const user = { name: 'Ann' };
          user.role = 'admin';
          return this.render('a', { id, user, row: new Row({}), rows: [{ row: new Row({}) }] });
        }
      }`,
    'views/plain/a.eta': '<%= id.any + user.role + row.title + rows[0].row.title %>',
    'views/site/any.eta': '<%= user.title %>',
    'views/site/spread.eta': '<%= user.title %>',
    'views/blocks/text.eta': '<%= user.title %>',
    'views/helper/near.eta': '<%= user.title %>',
    'views/shared/far.eta': `<%= user.title %>`,
    'views/site/loose.eta': `<% widget('Card', { tone, title: user.email }) %><%= none?.x + list[0].y %>
      <% if (user.isAdministrator) { %><%= user.isAdministrator.since %><% } %>
      <% user.link = '/'; mode = { x: 1 } %><%= mode.x %><% include('_link') %>
      <% include('_row', { row: user }); widget('ListView', { itemView: '_row' }) %>`,
    'views/site/_link.eta': '<%= user.link %>',
    'views/site/_row.eta': '<%= row.title %>',
    'views/site/mode.eta': `<% if (mode === 'edit') { %><%= user.name %><% include('_edit') } %>`,
    'views/site/_edit.eta': '<%= user.name %>',
  });
});
