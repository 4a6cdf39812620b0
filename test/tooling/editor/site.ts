import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { CodeAction, CompletionList, Hover, Location, MarkupContent } from 'vscode-languageserver';
import type { Editor } from '../../support/editor.js';

export const SITE = {
  'mullion.config.ts': `console.log('Content-Length: 5\\r\\n\\r\\nnoise');
export default { globals: { brand: { motto: 'Go' } }, bundles: { charts: { js: ['js/app.js'] } } };`,
  'models/User.ts': `export class User {
  /** As it is printed. */
  name = '';
  tags: string[] = [];
  home = { city: '' };
}`,
  'models/shape.ts': 'export interface Shape { sides: number }',
  'controllers/PostController.ts': `import { Controller } from 'mullion';
import { User } from '../models/User.js';
export default class PostController extends Controller {
  actionIndex() {
    return this.render('index', { user: new User(), total: 3 });
  }
  /** Shows one post. */
  actionView() {
    return this.render('view', { user: new User() });
  }
  actionOld() {
    return this.render('old', { user: new User() });
  }
}`,
  'widgets/Card.ts': `import { Widget } from 'mullion';
/** A box with a heading. */
export default class Card extends Widget {
  static slots = {
    /** Below the body. */
    footer: {},
    row: {},
  };
  /** The heading. */
  title = '';
  pageSize = 10;
  tone: 'calm' | 'loud' = 'calm';
}`,
  'widgets/views/card.eta': `<div<%= $part('root') %>>
<h2<%= $part('heading', {}, { empty: !title }) %>><%= title %></h2>
<%= $content %><%= this.slots.footer %><%= this.renderSlot('row', { index: pageSize }) %></div>`,
  'widgets/Badge.eta': `<% /**
 * @param {string} text - What it says.
 * @slot icon - Before the text.
 */ %><b><%= this.slots.icon %><%= text %></b>`,
  'views/layouts/main.eta': `<%= block('side') %><%= $content %>`,
  'views/post/index.eta': `<%= user.name %><% include('_row', { label: 'a' }) %>`,
  'views/post/view.eta': `<%= user.name %>\n`,
  'views/post/old.ejs': `<%= user.name %>`,
  'views/post/_row.eta': `<%= label %>`,
  'views/post/_tag.eta': `<% /** @param {string} label */ %><%= label %>`,
  'themes/night/theme.json': `{\n  "skins": {\n    "Card": { "wide": { "pageSize": 50 } }\n  }\n}`,
  'themes/night/views/post/_row.eta': `<i><%= label %></i>`,
  'themes/day/theme.json': '{}',
  'messages/de/app.json': `{\n  "Hello": "Hallo",\n  "It's me": "Ich bin es"\n}`,
  'messages/de/shop.json': `{ "Buy": "Kaufen" }`,
  'public/css/site.css': 'a {}',
  'public/js/app.js': '',
};

/** Asks about texts in which `¦` marks the cursor. Files go by their paths in a site. */
export function asking(editor: () => Editor, root: () => string) {
  const ask = <Result>(method: string, text: string, name = 'views/post/index.eta') =>
    editor().ask<Result>(method, path.join(root(), name), text);
  const items = async (text: string, name?: string) =>
    (await ask<CompletionList | null>('completion', text, name))?.items ?? [];
  return {
    ask,
    items,
    labels: async (text: string, name?: string) => (await items(text, name)).map(({ label }) => label),
    hover: async (text: string, name?: string) =>
      ((await ask<Hover | null>('hover', text, name))?.contents as MarkupContent)?.value,
    places: async (text: string, name?: string) =>
      (await ask<Location[]>('definition', text, name)).map(
        ({ uri, range }) => `${fileURLToPath(uri).replace(`${root()}/`, '')}:${range.start.line + 1}`,
      ),
    actions: (text: string, name?: string) => ask<CodeAction[]>('codeAction', text, name),
    codes: async (text: string, name = 'views/post/index.eta') =>
      (await editor().check(path.join(root(), name), text)).map(({ code }) => code),
  };
}
