import { expect, test } from 'vitest';
import { findReferences, replaceReferences } from '../../../src/view/assets/references.js';

test.each<['css' | 'js', string, string]>([
  ['css', 'a{b:URL( a.png?v#x )}', 'a{b:URL( "<a.png>?v#x" )}'],
  [
    'css',
    `\uFEFF@import'a.css';@import /* b */ "b.css" print;`,
    '\uFEFF@import"<a.css>";@import /* b */ "<b.css>" print;',
  ],
  ['css', '@import url("a.css") layer(a);', '@import url("<a.css>") layer(a);'],
  [
    'css',
    'a{b:image-set("a.avif" type("image/avif"), "b.png")}',
    'a{b:image-set("<a.avif>" type("image/avif"), "<b.png>")}',
  ],
  ['css', 'a{b:url(a\\(1\\).png),url(\\61 %20b.png)}', 'a{b:url("<a(1).png>"),url("<a b.png>")}'],
  ['css', ".a\\'\\({b:url(a.png)}", `.a\\'\\({b:url("<a.png>")}`],
  ['js', `import a from './a.js'; export * from "../b.js"`, 'import a from "<./a.js>"; export * from "<../b.js>"'],
  ['js', 'import(`./a.js`); import.meta.resolve("./b.js")', 'import("<./a.js>"); import.meta.resolve("<./b.js>")'],
  ['js', `new URL('a.png', import.meta.url)`, 'new URL("<a.png>", import.meta.url)'],
])('in %s, %s', (kind, text, replaced) => {
  expect(replaceReferences(text, findReferences(text, kind).references, (path) => `<${path}>`)).toBe(replaced);
});

test.each<['css' | 'js', string]>([
  ['css', '/* url(a.png) */ a{content:"url(a.png)";b:my-url(a.png)}'],
  ['css', 'a{b:url(),url(#a),url(/a.png),url(//example.com/a),url(data:,a)}'],
  ['js', `import 'https://cdn.test/a.js'; import '/a.js'; import('./' + name); "import './a.js'" // import './a.js'`],
])('in %s, %s refers to no file', (kind, text) => {
  expect(findReferences(text, kind).references).toEqual([]);
});

test('tells a name that a script imports from a file beside it', () => {
  const { references } = findReferences("import main, { a as b } from 'library/x?y';", 'js');
  expect(references).toMatchObject([{ role: 'bare', path: 'library/x?y', imports: { names: ['default', 'a'] } }]);
});
