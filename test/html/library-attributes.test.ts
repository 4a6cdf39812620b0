import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { words } from '../../src/html/elements.js';
import { EscapingRules } from '../../src/html/rules.js';

// When a test here fails after an upgrade, read what the library does with the new name. If it can run the value, add
// the name to src/html/library-attributes.ts. Otherwise, add it to the library's list of harmless names below.

const rules = new EscapingRules({});
const read = (file: string) => readFileSync(`node_modules/${file}`, 'utf8');
const scriptsIn = (folder: string) =>
  readdirSync(`node_modules/${folder}`)
    .filter((name) => /(?<!\.min)\.js$/.test(name))
    .map((name) => `${folder}/${name}`);
const matches = (text: string, pattern: RegExp) => Array.from(text.matchAll(pattern), ([, name = '']) => name);

const ANY_READ =
  /\b(?:get\w*Attribute\w*|hasAttribute|attributeValue)\((?:[\w.]+, *)?["'`]((?!\w+-["'`])[\w:-]+)["'`]/g;
const HTMX_NAME = /["'`[@](?:data-)?(hx-[a-z][a-z:-]*)/g;
const htmxNames = (source: string) => [
  ...matches(source, HTMX_NAME),
  ...matches(source, ANY_READ),
  ...matches(source, /(?:#verbs|VERBS) = \[(.*)\]/g).flatMap((list) =>
    matches(list, /(\w+)/g).map((verb) => `hx-${verb}`),
  ),
];

const STANDARD =
  'class dir disabled download enctype formenctype formmethod formtarget id lang loading method name nonce rel tabindex target type value';

const LIBRARIES = [
  {
    name: 'htmx 2',
    files: ['htmx2/dist/htmx.js', ...scriptsIn('htmx2/dist/ext')],
    namesIn: htmxNames,
    runs: /\b(?:eval|Function|maybeEval|getValuesForElement|maybeGenerateConditional)\(/g,
    runCount: 20,
    harmless: `classes data-classes data-disabled-by-htmx data-hx-revealed data-loading data-loading-class
      data-loading-class-remove data-loading-delay data-loading-path data-loading-target data-remove-me form
      handlebars-array-template handlebars-template hx-disable hx-disable-element hx-disabled-elt
      hx-disinherit hx-encoding hx-ext hx-head hx-history hx-history-elt hx-include hx-indicator hx-inherit
      hx-params hx-preserve hx-prompt hx-revealed hx-select hx-select-oob hx-sse hx-swap hx-swap-oob hx-sync
      hx-target hx-target- hx-validate hx-ws mustache-array-template mustache-template nunjucks-array-template
      nunjucks-template path-deps remove-me sse-swap xslt-template`,
  },
  {
    name: 'htmx 4',
    files: ['htmx.org/dist/htmx.js', ...scriptsIn('htmx.org/dist/ext')],
    namesIn: htmxNames,
    runs: /\b(?:executeJavaScript|extractJavascriptContent|getAttributeObject|onTrigger|HCON\.merge)\(/g,
    runCount: 33,
    harmless: `data-alpine-state hx-browser-indicator hx-csp hx-disable hx-encoding hx-head hx-history hx-history-elt
      hx-ignore hx-include hx-indicator hx-last-part-id hx-method hx-morph-skip hx-morph-skip-children
      hx-multipart hx-nonce hx-pending hx-preload hx-preserve hx-prompt hx-ptag hx-select hx-select-oob hx-sse
      hx-sse:close hx-swap hx-swap-oob hx-sync hx-target hx-targets hx-validate hx-ws hx-ws:send key prepend
      sort ws-send`,
  },
  {
    name: 'Alpine',
    files: ['alpinejs/dist/module.esm.js'],
    namesIn: (source: string) => [
      ...matches(source, /\b(?:directive\(|warnMissingPluginDirective\("\w+", )"([\w-]+)"/g).map((name) => `x-${name}`),
      ...matches(source, /\bstartingWith\("(.+?)"/g).map((sign) => `${sign}name`),
      ...matches(source, ANY_READ),
    ],
    runs: /\bevaluate(?:Later)?\d*\(/g,
    runCount: 34,
    harmless: 'data-has-alpine-state x-cloak x-collapse x-ignore x-mask x-ref x-teleport x-transition',
  },
  {
    name: 'Turbo',
    files: ['@hotwired/turbo/dist/turbo.es2017-esm.js'],
    namesIn: (source: string) => [...matches(source, /\b(data-turbo[a-z-]*)/g), ...matches(source, ANY_READ)],
    runs: /\b(?:innerHTML =|outerHTML =|insertAdjacentHTML\(|eval\(|Function\(|location\.href =) ?(?!=)/g,
    runCount: 7,
    harmless: `autoscroll complete content data-autoscroll-behavior data-autoscroll-block data-behavior data-confirm
      data-method data-remote data-turbo data-turbo-action data-turbo-confirm data-turbo-eval data-turbo-frame
      data-turbo-method data-turbo-permanent data-turbo-prefetch data-turbo-preload data-turbo-preview
      data-turbo-stream data-turbo-suppress-warning data-turbo-temporary data-turbo-track
      data-turbo-visit-direction im-preserve im-re-append recurse refresh request-id scroll targets`,
  },
];

describe.each(LIBRARIES)('$name', ({ files, namesIn, runs, runCount, harmless }) => {
  const source = files.map(read).join('\n');

  test('reads no attribute that has not been classed', () => {
    const names = new Set(namesIn(source).map((name) => name.toLowerCase()));
    const takenForText = [...names].filter(
      (name) => rules.typeOf('button', name) === 'text' && !words(STANDARD).has(name),
    );
    expect(takenForText.sort()).toEqual([...words(harmless)]);
  });

  // An attribute that was harmless can start to run its value, as hx-confirm did in htmx 4.
  test('runs text in no more places than when its source was last read', () => {
    expect(source.match(runs)).toHaveLength(runCount);
  });
});

test.each([
  ['data-hx-vals:inherited:append', 'json'],
  ['hx-headers-inherited', 'json'],
  ['hx-query:inherited', 'request'],
  ['data-hx-sse-connect', 'request'],
  ['hx-trigger:append', 'trigger'],
  ['hx-status:4xx:inherited', 'config'],
  ['hx-confirm:inherited', 'question'],
  ['hx-confirm:inherited:append', 'appendedQuestion'],
  ['hx-on:append', 'script'],
  ['data-hx-live:text', 'script'],
  ['x-init.once', 'script'],
  ['x-text:a', 'script'],
  ['x-effect-', 'script'],
  ['data-x-on:click', 'script'],
  ['data-x-only', 'text'],
  ['data-x-id', 'text'],
  ['data-x-sort', 'text'],
  ['data-x-sort:item', 'script'],
  ['hx-target:inherited', 'text'],
  ['x-transition:enter', 'text'],
])('%s is of the type %s', (name, type) => {
  expect(rules.typeOf('div', name)).toBe(type);
});
