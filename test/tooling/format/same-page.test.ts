import path from 'node:path';
import fc from 'fast-check';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { orNothing } from '../../../src/core/attempt.js';
import { formatTemplate } from '../../../src/tooling/format/format-template.js';
import type { Call } from '../../../src/tooling/format/markup/calls.js';
import { ParsedTemplate } from '../../../src/tooling/format/parsed-template.js';
import { type Site, Sites } from '../../../src/tooling/format/site/sites.js';
import { childrenOf, type Node } from '../../../src/view/compiler/syntax/syntax-tree.js';
import { createViews } from '../../../src/view.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { makeSite, writeFiles } from '../../support/site.js';
import { repositoryTemplates } from '../../support/templates.js';
import { flat } from './support.js';
import { SITE, templates } from './templates.js';

const RUNS = Number(process.env.FORMAT_RUNS ?? 120);
const SEED = Number(process.env.FORMAT_SEED ?? 21);

const DATA = [
  { a: true, b: false, list: [1, 2] },
  { a: false, b: true, list: [1, 2] },
  { a: true, b: true, list: [] },
  { a: false, b: false, list: [1] },
].map((data) => ({ ...data, name: 'Ann', empty: '' }));

let browser: Browser;
let page: Page;

/** What Chromium shows of each piece of markup: its text, and where each element and each word is. */
function looksOf(pages: string[]) {
  return page.evaluate(
    ([all, css]) =>
      all.map((markup) => {
        document.body.innerHTML = `<style>${css} div:empty { height: 3px }</style>[${markup}]`;
        const boxes = (holder: Element | Range) => {
          const { x, y, width, height } = holder.getBoundingClientRect();
          return [x, y, width, height];
        };
        const shown: (string | number)[][] = [[document.body.innerText]];
        const walker = document.createTreeWalker(document.body);
        for (let node = walker.nextNode(); node !== null; node = walker.nextNode()) {
          if (node instanceof Element) {
            const isFlowing = getComputedStyle(node).display === 'inline' && !(node instanceof HTMLInputElement);
            const attributes = Array.from(node.attributes, ({ name, value }) => `${name}=${value}`);
            shown.push([
              `${node.localName} ${attributes} ${(node as HTMLTextAreaElement).value}`,
              ...(isFlowing ? [] : boxes(node)),
            ]);
          }
          for (const { index, 0: word } of node instanceof Text ? node.data.matchAll(/[^ \t\n]+/g) : []) {
            const range = new Range();
            range.setStart(node, index);
            range.setEnd(node, index + word.length);
            shown.push([word, ...boxes(range)]);
          }
        }
        return shown;
      }),
    [pages, SITE['public/site.css']] as const,
  );
}

async function expectSameLook(pairs: { about: string; before: string; after: string }[]) {
  const changed = pairs.filter(({ before, after }) => before !== after);
  const looks = await looksOf(changed.flatMap(({ before, after }) => [before, after]));
  // Widths are rounded to fractions of a pixel, in a way that depends on where text nodes end. A space is 4 pixels or more.
  const roughly = (value: string | number) => (typeof value === 'number' ? expect.closeTo(value, 0) : value);
  changed.forEach(({ about }, index) =>
    expect(looks[2 * index + 1], about).toEqual(looks[2 * index].map((each) => each.map(roughly))),
  );
  return changed.length;
}

/** What a template prints on one path through its code, with a word for each value, so that it needs no data. A widget or a
 * partial is a word too, with a rule at each edge that is said to hide white space. The random views render real ones. */
function printOnePath({ script }: ParsedTemplate, seed: number, { edges }: Site) {
  let state = seed;
  const pick = (count: number) => (state = (state * 48271) % 2147483647) % count;
  const begun: string[][] = [];
  let slots = '';
  const print = (node: Node | null | undefined): string => {
    if (node == null) return '';
    const token = script.markup.get(node);
    if (token?.kind === 'text') return token.text;
    if (node.type === 'IfStatement') return print(pick(2) ? node.consequent : node.alternate);
    if (/^(?:For|While|DoWhile)/.test(node.type))
      return Array.from({ length: pick(3) }, () => print((node as any).body)).join('');
    const inner = childrenOf(node).map(print).join('');
    if (token !== undefined && /^(?:form\.field|include)\(/.test(token.text) && !/\bhidden\b/.test(token.text))
      return token.text.startsWith('form') ? '<div>x</div>' : inner;
    if (token !== undefined) return / [\w-]+=["']?$|\$(?:attrs|part)\(/.test(token.text) ? ' x' : `x${inner}`;
    if (node.type !== 'CallExpression' || node.callee.type !== 'Identifier') return inner;
    const name = node.callee.name.replace('$$', '');
    const [open, close] = begun.at(-1) ?? ['(', ')'];
    if (name === 'slot') slots += `<div>${open}${inner}${close}</div>`;
    if (name === 'slot') return '';
    if (name === 'endWidget') return begun.pop()?.[1] ?? '';
    if (!/^(?:widget|beginWidget|include)$/.test(name)) return inner;
    const role = (name === 'include' ? name : 'widget') satisfies Call['role'];
    const hides = edges.of({ kind: 'call', role, name: String((node.arguments[0] as any)?.value), props: '' });
    const [start, bodyStart, bodyEnd, end] = [hides.start, hides.bodyStart, hides.bodyEnd, hides.end].map((is) =>
      is ? '<hr>' : '',
    );
    if (name !== 'beginWidget') return `${start}w${end}`;
    begun.push([`w${bodyStart}`, `${bodyEnd}w${end}`]);
    return `${start}w${bodyStart}`;
  };
  // A head holds no text, which the words would be.
  return (print(script.tree.program) + slots)
    .replace(/<head\b[^]*<\/head>/, '<hr>')
    .replace(/<\/?(?:html|body)\b|<!doctype/gi, '<hr');
}

describeInBrowser('a formatted template', { timeout: 600_000 }, () => {
  beforeAll(async () => {
    browser = await launchBrowser();
    page = await browser.newPage({ offline: true });
    await page.setContent('<!doctype html><body style="font: 20px/1 monospace">');
  }, 120_000);
  afterAll(() => browser.close());

  it('would be found out if a space appeared or went', async () => {
    const [joined, apart, padded] = await looksOf(['<p>a<b>b</b></p>', '<p>a <b>b</b></p>', '<p>\n a<b>b</b>\n</p>']);
    expect(apart).not.toEqual(joined);
    expect(padded).toEqual(joined);
  });

  it.each(['eta', 'ejs'] as const)('looks the same, and is formatted for good: random .%s views', async (dialect) => {
    const basePath = makeSite(SITE);
    const sites = new Sites();
    const format = (text: string) => formatTemplate(text, path.join(basePath, `views/page.${dialect}`), { sites });
    const texts = fc.sample(templates(dialect), { seed: SEED, numRuns: dialect === 'eta' ? RUNS : RUNS / 3 });
    const formatted: string[] = [];
    for (const text of texts) {
      formatted.push(await format(text));
      expect(await format(formatted.at(-1)!)).toBe(formatted.at(-1));
      // Giving up on a template would be safe too, but is not wanted.
      expect(
        formatted
          .at(-1)!
          .replace(/<pre>[^]*<\/pre>/, '')
          .replace(/<textarea>[^]*?<\/textarea>|<pre>[^]*/g, ''),
        text,
      ).not.toMatch(/<%[=a-z}]\w/);
    }
    texts.forEach((text, index) =>
      writeFiles(basePath, {
        [`views/before${index}.${dialect}`]: text,
        [`views/after${index}.${dialect}`]: formatted[index],
      }),
    );

    const views = await createViews({ basePath, onWarning() {} });
    const pairs = [];
    for (const [index, text] of texts.entries()) {
      for (const data of DATA) {
        const render = async (name: string) => String(await views.render(`${name}${index}`, data));
        pairs.push({
          about: JSON.stringify({ text, data }),
          before: await render('before'),
          after: await render('after'),
        });
      }
    }
    expect(await expectSameLook(pairs)).toBeGreaterThan(pairs.length / 2);
  });

  it("looks the same, and is formatted for good: the repository's, as they are and without indentation", async () => {
    const sites = new Sites();
    const pairs = [];
    for (const { name, file, text: saved } of repositoryTemplates()) {
      const site = await sites.of(file);
      const { settings } = site;
      for (const text of new Set([saved, flat(saved)])) {
        const before = orNothing(() => new ParsedTemplate(text, file, settings));
        if (before === undefined) continue;
        const formatted = await formatTemplate(text, file, { sites });
        if (formatted === text) continue;
        expect(await formatTemplate(formatted, file, { sites }), name).toBe(formatted);
        const after = new ParsedTemplate(formatted, file, settings);
        for (const seed of [7, 1234567, 987654321])
          pairs.push({ about: name, before: printOnePath(before, seed, site), after: printOnePath(after, seed, site) });
      }
    }
    expect(await expectSameLook(pairs)).toBeGreaterThan(100);
  });
});
