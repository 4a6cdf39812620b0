import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { activate, deactivate } from '../../editors/vscode/src/extension.js';
import { PACKAGE_ROOT } from '../../src/core/package.js';
import { makeSite } from '../support/site.js';
import { EXTENSION, manifest } from './tokenize.js';

const editor = vi.hoisted(() => ({
  isTrusted: true,
  folder: '',
  documents: [] as object[],
  started: [] as any[],
  messages: [] as string[],
  grantTrust: () => {},
}));

vi.mock('vscode', () => ({
  commands: { registerCommand() {} },
  window: { showInformationMessage: (text: string) => editor.messages.push(text) },
  workspace: {
    get isTrusted() {
      return editor.isTrusted;
    },
    get textDocuments() {
      return editor.documents;
    },
    getWorkspaceFolder: ({ fsPath }: any) => (fsPath.startsWith(editor.folder) ? {} : undefined),
    getConfiguration: () => new Map(),
    onDidOpenTextDocument() {},
    onDidGrantWorkspaceTrust: (listener: () => void) => (editor.grantTrust = listener),
  },
}));
vi.mock('vscode-languageclient/node.js', () => ({
  ExecuteCommandRequest: {},
  LanguageClient: class {
    constructor(_id: string, _name: string, server: object) {
      editor.started.push(server);
    }
    getFeature = () => ({});
    async start() {}
    async dispose() {}
  },
}));

const INSTALLED = '{ "bin": { "mullion": "dist/cli.js" } }';

function open(root: string, names: string[], state = {}) {
  const documents = names.map((name) => ({
    languageId: path.extname(name).slice(1),
    uri: { scheme: 'file', fsPath: path.join(root, name) },
  }));
  Object.assign(editor, { isTrusted: true, folder: root, started: [], messages: [], documents }, state);
  activate({ subscriptions: [] } as never);
}

afterEach(deactivate);

it("starts each site's own server, once", () => {
  const root = makeSite({
    'a/node_modules/mullion/package.json': INSTALLED,
    'b/node_modules/mullion/package.json': INSTALLED,
  });
  open(root, ['a/views/x.eta', 'a/views/y.eta', 'b/views/x.ejs']);
  expect(editor.started.map(({ args }) => args)).toEqual(
    ['a', 'b'].map((site) => [path.join(root, site, 'node_modules/mullion/dist/cli.js'), 'lsp', '--stdio']),
  );
});

it('starts nothing until the workspace is trusted, or for a file outside it', () => {
  const root = makeSite({ 'node_modules/mullion/package.json': INSTALLED });
  open(root, ['views/x.eta'], { folder: path.join(root, 'other') });
  expect(editor.started).toEqual([]);
  open(root, ['views/x.eta'], { isTrusted: false });
  expect(editor.started).toEqual([]);
  editor.isTrusted = true;
  editor.grantTrust();
  expect(editor.started).toHaveLength(1);
});

it('says once that Mullion is not installed, but not for EJS', () => {
  open(makeSite(), ['views/x.ejs']);
  expect(editor.messages).toEqual([]);
  open(makeSite(), ['views/x.eta', 'views/y.eta']);
  expect(editor.messages).toEqual([expect.stringContaining('npm install')]);
});

it('has the files that its manifest names', () => {
  const { languages, grammars, jsonValidation } = manifest.contributes;
  const named = [...languages, ...grammars, ...jsonValidation].map(
    (each) => each.configuration ?? each.path ?? each.url,
  );
  // The schemas are the package's, and are copied in when the extension is packed.
  const folderOf = (file: string) => (file.startsWith('./schemas/') ? PACKAGE_ROOT : EXTENSION);
  expect(named.filter((file) => !existsSync(path.join(folderOf(file), file)))).toEqual([]);
});

it('is what the starter recommends', () => {
  const file = path.join(PACKAGE_ROOT, 'examples/starter/.vscode/extensions.json');
  expect(JSON.parse(readFileSync(file, 'utf8')).recommendations).toEqual([`${manifest.publisher}.${manifest.name}`]);
});
