import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import type { CodeAction, CompletionList, Hover, TextEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CLI, Editor } from '../../support/editor.js';
import { writeFiles } from '../../support/site.js';
import { asking, SITE } from './site.js';

vi.setConfig({ testTimeout: 120_000, hookTimeout: 60_000 });

const workspace = realpathSync(mkdtempSync(path.join(tmpdir(), 'mullion-')));
afterAll(() => rmSync(workspace, { recursive: true, force: true }));

let editor: Editor;
let root: string;
const { ask, items, labels, hover, places, actions, codes } = asking(
  () => editor,
  () => root,
);
const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 60_000, interval: 100 });
const codesIn = (name: string) => editor.published.get(`${root}/${name}`)?.diagnostics.map(({ code }) => code);
const applied = (marked: string, edits: TextEdit[]) =>
  TextDocument.applyEdits(TextDocument.create('', '', 0, marked.replace('¦', '')), edits);
const execute = ({ command }: CodeAction) => editor.connection.sendRequest('workspace/executeCommand', command);

function editorWithoutTypeScript(): Editor {
  return new Editor({ NODE_OPTIONS: `--require ${pathToFileURL(workspace).pathname}/hide.cjs` });
}

async function expectServedWithout(name: string, words: string): Promise<void> {
  await eventually(() => expect(editor.published.get(`${root}/${name}`)?.diagnostics[0]?.message).toContain(words));
  expect(editor.shown.at(-1)).toContain(words);
  expect(await codes('<%= user.')).toEqual(['MULLION_UNCLOSED']);
  expect(await codes('<%= usr %>')).toEqual(['MULLION_NOT_CHECKED']);
  expect(await labels('<widget:¦')).toContain('Card');
  expect(await labels(`<% include('¦`)).toContain('_row');
}

// The server waits ten seconds for a site, which pass while the other tests run.
let hung: { editor: Editor; root: string };
beforeAll(async () => {
  writeFiles(workspace, {
    'hide.cjs': `const Module = require('node:module');
      const load = Module._load;
      Module._load = (name, ...rest) => load(name.includes('typescript') && !name.includes('/') ? 'absent' : name, ...rest);`,
  });
  hung = { editor: editorWithoutTypeScript(), root: path.join(workspace, 'hung') };
  // It blocks the thread as an endless loop does, at no cost.
  const config = `(await import('node:fs')).writeSync(1, String(process.pid));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0);`;
  writeFiles(hung.root, { ...SITE, 'mullion.config.ts': config });
  await hung.editor.initialize(hung.root);
  await hung.editor.type(`${hung.root}/views/post/index.eta`, '');
});
afterAll(() => void hung.editor.server.kill());

afterEach(async () => {
  for (const file of editor?.server.stdin.writable ? editor.openFiles : []) await editor.close(file);
});

describe('with TypeScript', () => {
  beforeAll(async () => {
    root = path.join(workspace, 'sites/my café');
    writeFiles(root, SITE);
    editor = new Editor();
    await editor.initialize(workspace);
  });
  afterAll(() => void editor.server.kill());

  test('answers from the text that a request was sent for, while the site loads and the user types on', async () => {
    const file = `${root}/views/post/index.eta`;
    await editor.type(file, '<%= user.');
    const question = { textDocument: { uri: pathToFileURL(file).href }, position: { line: 0, character: 9 } };
    const answer = editor.connection.sendRequest<CompletionList>('textDocument/completion', question);
    await editor.type(file, '\n<%= user.');
    expect((await answer).items.map(({ label }) => label)).toEqual(['home', 'name', 'tags']);
  });

  test('has the findings of mullion check, at the same places', async () => {
    const text = `<%= user.nmae %><%= totl %>\n<widget:Crad />\n<widget:Card page-size="5" /><a href="<%= $url('post/veiw') %>">`;
    const diagnostics = await editor.check(`${root}/views/post/index.eta`, text);
    const copy = path.join(workspace, 'copy');
    writeFiles(copy, {
      ...SITE,
      'mullion.config.ts': SITE['mullion.config.ts'].split('\n')[1]!,
      'views/post/index.eta': text,
    });
    const out = await new Promise<string>((done) =>
      execFile(process.execPath, [CLI, 'check', '--json', copy], (_, out) => done(out)),
    );
    const expected = JSON.parse(out).findings.filter(({ file }: any) => file === 'views/post/index.eta');
    expect(expected.length).toBe(6);
    expect(
      diagnostics.map(({ range: { start }, code, message, severity }) => [
        start.line + 1,
        start.character + 1,
        code,
        message,
        severity,
      ]),
    ).toEqual(
      expected.map(({ line, column, code, message, severity }: any) => [
        line,
        column,
        code,
        message,
        severity === 'error' ? 1 : 2,
      ]),
    );
  });

  test('clears findings when they are fixed or the file is closed, and other open files follow', async () => {
    expect(await codes('<%= label %>', 'views/post/_row.eta')).toEqual([]);
    expect(await codes('<%= user.')).toEqual(['MULLION_UNCLOSED']);
    expect(await codes(`<% include('_row') %>`)).toEqual([]);
    await eventually(() => expect(codesIn('views/post/_row.eta')).toEqual(['MULLION_UNKNOWN_NAME']));
    await editor.close(`${root}/views/post/_row.eta`);
    await eventually(() => expect(codesIn('views/post/_row.eta')).toEqual([]));
  });

  test('knows a file that is not saved yet', async () => {
    await editor.type(`${root}/views/post/parts/_new.eta`, '');
    expect(await codes(`<% include('parts/_new', { who: user }) %>`)).toEqual([]);
    expect(await labels('<%= who.¦', 'views/post/parts/_new.eta')).toContain('name');
  });

  test.each([
    ['<%= ¦ %>', ['user', 'total', '$page', '$url', 'include', 'brand', 'Math']],
    ['<p><%= user.¦', ['name', 'tags']],
    ['<p><%= user.home.ci¦</p>\n<%= total %>', ['city']],
    ['<% if (user.¦', ['name']],
    ['<% if (total) { %>\n<% for (const tag of user.tags) { %><a href="<%= tag.¦', ['toUpperCase']],
    ['<%= user.tags.map((tag) => total ? `${tag.¦', ['toUpperCase']],
    ['<% if (a b) { %><%= user. %><%= $nope %><widget:Card title="<%= user.¦', ['name']],
    ['<%= it.¦ %>', ['user', 'total']],
    ['<%= $pa¦ %>', ['$page']],
    ['<%= $page.¦ %>', ['title', 'registerCssFile']],
    ['<%= brand.¦ %>', ['motto']],
    [`<% include('¦`, ['_row', 'view', '/layouts/main']],
    [`<% include('../¦') %>`, ['../post/_row']],
    [`<% include('_row', { ¦`, ['label']],
    [`<% layout("¦`, ['main']],
    [`<% block('¦`, ['side']],
    ['<widget:Ca¦', ['Card', 'Badge', 'Menu']],
    [`<% widget('¦') %>`, ['Card']],
    ['<widget:Card ¦', ['title', 'page-size', 'skin', 'parts']],
    [`<% widget('Card', { title: 'a', ¦ }) %>`, ['pageSize']],
    ['<widget:Badge t¦ />', ['text']],
    ['<widget:Card tone="¦', ['calm', 'loud']],
    ['<widget:Card skin="¦"', ['wide']],
    [`<% beginWidget('Card', { skin: '¦`, ['wide']],
    ['<widget:Card><widget:Badge></widget:Badge><slot:¦', ['footer', 'row']],
    [`<% beginWidget('Badge') %><% slot('¦`, ['icon']],
    [`<% widget('Card', {}, () => { %><% slot('¦`, ['footer']],
    ['<widget:Card><slot:row let="¦', ['index']],
    ['<widget:Card><slot:row let="index"><%= index.¦', ['toFixed']],
    ['<widget:ActiveForm as="form"><%= form.¦', ['field']],
    ['<widget:Card></widget:¦', ['Card']],
    ['<widget:Card parts="<%= { ¦', ['root', 'heading', 'heading:empty']],
    [`<% widget('LinkPager', { parts: { '¦`, ['item', 'item:current']],
    [`<a href="<%= $url('¦`, ['post/view', 'view']],
    [`<a href="<%= ['/¦`, ['/post/view']],
    [`<%= $asset('¦`, ['css/site.css']],
    [`<% $page.registerBundle('¦`, ['charts']],
    [`<%= $t('¦`, ['Hello', 'shop']],
    [`<%= $t('shop', '¦`, ['Buy']],
    ['<%= total %><¦', ['div', 'widget:Card']],
    ['<input value="<%= total > 1 %>" ¦', ['placeholder']],
  ])('completes %j', async (text, expected) => {
    const found = await labels(text);
    expect(found).toEqual(expect.arrayContaining(expected));
    expect(found.filter((label) => /^\$\$|mullionBlank|^document$/.test(label))).toEqual([]);
  });

  test("completes in a widget's view, in a partial and in EJS", async () => {
    const card = 'widgets/views/card.eta';
    expect((await items('<%= ¦', card)).find(({ label }) => label === 'pageSize')?.detail).toBe('pageSize: number');
    expect(await labels('<%= this.slots.¦', card)).toContain('footer');
    expect(await labels('<%= user.¦', 'views/post/_row.eta')).toContain('tags');
    expect(await labels('<%# a note %><%% <%- user.¦', 'views/post/old.ejs')).toContain('tags');
    expect(await labels('<%= locals.¦', 'views/post/old.ejs')).toContain('user');
    expect(await labels(`<%- include('¦`, 'views/post/old.ejs')).toContain('_row');
    expect(await labels('<% // user.¦')).toEqual([]);
  });

  test('writes a completion as its place needs it', async () => {
    const complete = async (text: string, label: string) =>
      applied(text, [(await items(text)).find((item) => item.label === label)!.textEdit as TextEdit]);
    expect(await complete(`<%= $t('I¦t') %>`, "It's me")).toBe(`<%= $t('It\\'s me') %>`);
    expect(await complete(`<% include('¦, { a: 'b' }) %>`, '_row')).toBe(`<% include('_row, { a: 'b' }) %>`);
    expect(await complete('<p cl¦>', 'class')).toBe('<p class="">');
  });

  test.each([
    ['<%= us¦er.name %>', /user: User[^]*PostController.ts:5/, ['controllers/PostController.ts:5']],
    ['<% if (total) { %><%= user.na¦me', /name: string[^]*As it is printed/, ['models/User.ts:3']],
    ['<%= it.to¦tal %>', /total: number/, ['controllers/PostController.ts:5']],
    ['\n<% for (const tag of user.tags) { %>\n<%= ta¦g %><% } %>', /tag: string/, ['views/post/index.eta:2']],
    ['\n<% /** @param {Date} when - The day. */ %><%= wh¦en %>', /when: Date[^]*The day/, ['views/post/index.eta:2']],
    ['<%= $pa¦ge.title %>', /\$page: Page[^]*being rendered/, [expect.stringContaining('page.d.ts')]],
    ['<%= bra¦nd %>', /globals/, ['mullion.config.ts:2']],
    [`<% inc¦lude('_row') %>`, /include\(name, data\?\)[^]*another view/, []],
    [`<% include('_r¦ow') %>`, /themes\/night/, ['views/post/_row.eta:1', 'themes/night/views/post/_row.eta:1']],
    [`<% layout(¦'main') %>`, /layouts\/main/, ['views/layouts/main.eta:1']],
    ['<wid¦get:Card />', /A box with a heading[^]*pageSize: number/, ['widgets/Card.ts:3', 'widgets/views/card.eta:1']],
    ['<widget:Card page-si¦ze="<%= 1 %>" />', /pageSize: number/, ['widgets/Card.ts:11']],
    [`<% widget('Badge', { te¦xt: 'a' }) %>`, /text: string[^]*What it says/, ['widgets/Badge.eta:2']],
    ['<widget:Card><slot:foo¦ter>', /Below the body/, ['widgets/Card.ts:6', 'widgets/views/card.eta:3']],
    [`<% widget('Card', { parts: { hea¦ding: {} } }) %>`, /empty/, ['widgets/views/card.eta:2']],
    ['<widget:Card skin="wi¦de" />', /night[^]*50/, ['themes/night/theme.json:3']],
    [`<%= $url('post/vi¦ew') %>`, /actionView[^]*Shows one post/, ['controllers/PostController.ts:8']],
    [`<%= $asset('css/si¦te.css') %>`, /public\/css/, ['public/css/site.css:1']],
    [`<%= $t('It\\'s m¦e') %>`, /de: `Ich bin es`/, ['messages/de/app.json:3']],
    ['<na¦v></nav>', /navigation/, []],
  ])('describes %j, and finds its definition', async (text, description, expected) => {
    expect(await hover(text)).toMatch(description);
    expect(await places(text)).toEqual(expected);
  });

  test.each([
    ['<%= user.nm¦ae %>', '<%= user.name %>'],
    [
      '<% /** @param {{ name: string }} who */ %><%= who.nm¦ae %>',
      '<% /** @param {{ name: string }} who */ %><%= who.name %>',
    ],
    ['<%= ¦totl %>', '<%= total %>'],
    ['<%= ¦$pgae %>', '<%= $page %>'],
    [`¦<% include('_rwo') %>`, `<% include('_row') %>`],
    [`<%= $url('post/¦veiw') %>`, `<%= $url('post/view') %>`],
    [
      '<widget:Cr¦ad><widget:Crad></widget:Crad></widget:Crad>',
      '<widget:Card><widget:Crad></widget:Crad></widget:Card>',
    ],
    ['<widget:Card ti¦tel="a" />', '<widget:Card title="a" />'],
    ['<widget:Card to¦ne="callm" />', '<widget:Card tone="calm" />'],
    [`<% include('_t¦ag', { lable: 'a' }) %>`, `<% include('_tag', { label: 'a' }) %>`],
    [
      `<% beginWidget('Cr¦ad'); beginWidget('Card'); endWidget() %><% endWidget("Crad") %>`,
      `<% beginWidget('Card'); beginWidget('Card'); endWidget() %><% endWidget("Card") %>`,
    ],
    ['<widget:Card skin="wi¦ed" />', '<widget:Card skin="wide" />'],
    [
      '<widget:Card><slot:foo¦tr>a</slot:footr></widget:Card>',
      '<widget:Card><slot:footer>a</slot:footer></widget:Card>',
    ],
    [
      `<% widget('Card', { parts: { ¦'heading:emty': {} } }) %>`,
      `<% widget('Card', { parts: { 'heading:empty': {} } }) %>`,
    ],
  ])('corrects %j', async (text, corrected) => {
    const [fix] = await actions(text);
    expect(applied(text, Object.values(fix?.edit?.changes ?? {})[0] ?? [])).toBe(corrected);
  });

  test('counts positions as the editor does', async () => {
    const [first, second] = await editor.check(`${root}/views/post/index.eta`, '\uFEFF😀<%= aa %>\r\n\r\n😀<%= bb %>');
    expect(first!.range).toEqual({ start: { line: 0, character: 7 }, end: { line: 0, character: 9 } });
    expect(second!.range).toEqual({ start: { line: 2, character: 6 }, end: { line: 2, character: 8 } });
    expect((await ask<Hover>('hover', '\uFEFF😀<%= total¦ %>')).range!.start).toEqual({ line: 0, character: 7 });
    expect(await hover('😀\r\n\r\n😀<%= user.na¦me %>')).toContain('name: string');
  });

  test('formats, and leaves alone what does not parse', async () => {
    const text = '\uFEFF<div>\r\n<p><%=user.name%></p>\r\n</div>\r\n¦';
    expect(applied(text, await ask('formatting', text))).toBe('\uFEFF<div>\r\n  <p><%= user.name %></p>\r\n</div>\r\n');
    expect(await ask('formatting', '<%= user.¦')).toEqual([]);
  });

  test('creates a missing view', async () => {
    const create = (await actions(`<% include('new/¦_box') %>`)).find(({ title }) => title.startsWith('Create'))!;
    await execute(create);
    expect(readFileSync(`${root}/views/post/new/_box.eta`, 'utf8')).toBe('');
    await eventually(() => expect(codesIn('views/post/index.eta')).toEqual([]));
    await expect(execute(create)).rejects.toThrow('already exists');
    create.command!.arguments![1] = '../outside.eta';
    await expect(execute(create)).rejects.toThrow('outside the site');
    expect((await actions(`<% layout('¦wallpaper') %>`))[0]!.title).toBe(
      'Create the missing view views/layouts/wallpaper.eta',
    );
  });

  test('overrides a view in a theme that lacks it, with a record', async () => {
    const offered = await actions('¦<%= label %>', 'views/post/_row.eta');
    expect(offered.map(({ title }) => title)).toEqual(['Override this view in the theme "day"']);
    await execute(offered[0]!);
    expect(readFileSync(`${root}/themes/day/views/post/_row.eta`, 'utf8')).toBe('<%= label %>');
    expect(existsSync(`${root}/themes/day/.mullion/overrides/views/post/_row.eta.json`)).toBe(true);
    expect(await actions('¦<%= label %>', 'views/post/_row.eta')).toEqual([]);

    await execute((await actions('<widget:Al¦ert />')).find(({ title }) => title.includes("site's"))!);
    expect(existsSync(`${root}/views/widgets/Alert/alert.eta`)).toBe(true);
  });

  test('notices new views, messages and classes by itself', async () => {
    writeFiles(root, { 'views/post/_late.eta': '', 'messages/fr/app.json': '{ "Bye": "Salut" }' });
    await eventually(async () => expect(await labels(`<% include('¦`)).toContain('_late'));
    await eventually(async () => expect(await labels(`<%= $t('¦`)).toContain('Bye'));
    expect(await codes('<widget:Late />')).toEqual(['MULLION_UNKNOWN_WIDGET']);
    writeFiles(root, {
      'widgets/Late.eta': 'late',
      'models/User.ts': SITE['models/User.ts'].replace('tags', 'labels'),
    });
    await eventually(() => expect(codesIn('views/post/index.eta')).toEqual([]));
    expect(await labels('<%= user.¦')).toContain('labels');
  });

  test('notices a change to a file that holds only types', async () => {
    const text = `<% /** @param {import('../../models/shape.js').Shape} shape */ %><%= shape.¦`;
    expect(await labels(text)).toEqual(['sides']);
    writeFiles(root, { 'models/shape.ts': 'export interface Shape { corners: number }' });
    await eventually(async () => expect(await labels(text)).toEqual(['corners']));
  });

  test('keeps what the site prints out of the protocol, and ends when it is told to', async () => {
    expect(editor.logged.join()).toContain('noise');
    expect(editor.garbled).toEqual([]);
    expect(await editor.quit()).toBe(0);
  });
});

describe('without TypeScript', () => {
  beforeAll(async () => {
    root = path.join(workspace, 'plain');
    writeFiles(root, SITE);
    editor = editorWithoutTypeScript();
    await editor.initialize(root);
  });
  afterAll(() => void editor.server.kill());

  test('does all that needs no types', async () => {
    expect(await codes('<%= usr %><widget:Card titel="a" />')).toEqual([
      'MULLION_UNKNOWN_NAME',
      'MULLION_UNKNOWN_PROP',
    ]);
    expect(await labels('<% const own = 1 %><%= ¦')).toEqual(expect.arrayContaining(['user', 'own', '$page']));
    expect(await labels('<%= $page.¦')).toContain('title');
    expect(await labels('<widget:Card ¦')).toContain('title');
    expect(await places(`<%= $url('post/vi¦ew') %>`)).toEqual(['controllers/PostController.ts:8']);
  });

  // Each change mends the last fault and brings the next, so that one load shows both.
  let faulty: keyof typeof SITE = 'mullion.config.ts';
  test.each([
    ['a syntax error', 'controllers/PostController.ts', 'export default class {', 'could not be loaded'],
    ['a call of process.exit', 'mullion.config.ts', '\nprocess.exit(3);', 'process.exit(3)'],
    ['a widget that throws', 'widgets/Card.ts', `throw new Error('No card');`, 'No card'],
    ['a crash', 'mullion.config.ts', `process.kill(process.pid, 'SIGKILL');`, 'SIGKILL'],
  ] as const)('survives %s, and says so', async (_, name, broken, words) => {
    const mended = faulty;
    await editor.type(`${root}/views/post/index.eta`, '');
    writeFiles(root, { [mended]: SITE[mended], [(faulty = name)]: broken });
    await expectServedWithout(name, words);
    expect(codesIn(mended) ?? []).toEqual([]);
  });

  test('recovers, and goes on after the site throws later', async () => {
    await codes('<%= usr %>');
    writeFiles(root, {
      'mullion.config.ts': `setTimeout(() => { throw new Error('Too late'); }, 50); export default {};`,
    });
    await eventually(() => expect(editor.shown.at(-1)).toContain('Too late'));
    await eventually(() => expect(codesIn('views/post/index.eta')).toEqual(['MULLION_UNKNOWN_NAME']));
    expect(codesIn('mullion.config.ts')).toEqual([]);
    expect(await codes('<%= totl %>')).toEqual(['MULLION_UNKNOWN_NAME']);
  });

  test('serves a theme package and a lone file beside the site', async () => {
    writeFiles(workspace, { 'theme/package.json': '{ "name": "mullion-theme-x" }', 'theme/theme.json': '{}' });
    expect(await codes('<widget:Meun />', '../theme/views/layouts/main.eta')).toEqual(['MULLION_UNKNOWN_WIDGET']);
    expect(await codes('<widget:Meun />', '../notes/lone.eta')).toEqual(['MULLION_UNKNOWN_WIDGET']);
  });

  test('reads a site that has marks of its own', async () => {
    writeFiles(workspace, { 'curly/mullion.config.js': `export default { tags: ['{{', '}}'] };` });
    expect(await labels('{{ for (const item of [1]) { }}{{= ¦', '../curly/views/a.eta')).toContain('item');
  });

  test('has said once that TypeScript is missing, and ends with its input', async () => {
    expect(editor.shown.filter((message) => message.includes('typescript@6'))).toHaveLength(1);
    editor.server.stdin.end();
    expect(await once(editor.server, 'exit')).toEqual([1, null]);
  });
});

describe('with a site that hangs', () => {
  test('answers without it, recovers, and leaves no process behind', async () => {
    [editor, root] = [hung.editor, hung.root];
    await expectServedWithout('mullion.config.ts', 'has not loaded after');
    await codes('<%= usr %>');
    writeFiles(root, { 'mullion.config.ts': 'console.log(process.pid); export default {};' });
    await eventually(() => expect(codesIn('views/post/index.eta')).toEqual(['MULLION_UNKNOWN_NAME']));
    expect(codesIn('mullion.config.ts')).toEqual([]);

    const processes = editor.logged.map(Number);
    expect(processes).toHaveLength(2);
    editor.server.stdin.end();
    await once(editor.server, 'exit');
    for (const id of processes) expect(() => process.kill(id, 0)).toThrow('ESRCH');
  });
});

test('answers all that a client wrote before it closed its end, though it named no capabilities', () => {
  const messages = [
    { id: 1, method: 'initialize', params: {} },
    { id: 2, method: 'shutdown' },
    { id: 3, method: 'textDocument/hover', params: { textDocument: { uri: 'file:///a.eta' } } },
  ];
  const input = messages
    .map((message) => JSON.stringify({ jsonrpc: '2.0', ...message }))
    .map((body) => `Content-Length: ${body.length}\r\n\r\n${body}`)
    .join('');
  const { status, stdout } = spawnSync(process.execPath, [CLI, 'lsp', '--stdio'], { input, encoding: 'utf8' });
  const answers = stdout
    .split(/Content-Length: \d+/)
    .slice(1)
    .map((body) => JSON.parse(body));
  expect(answers.sort((a, b) => a.id - b.id)).toMatchObject([
    { result: { capabilities: { hoverProvider: true } } },
    { result: null },
    { error: { code: -32600 } },
  ]);
  expect(status).toBe(0);
});
