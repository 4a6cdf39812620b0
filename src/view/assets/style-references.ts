import type valueParser from 'postcss-value-parser';
import { onFirstUse } from '../../core/on-first-use.js';

const parser = onFirstUse<typeof valueParser>('postcss-value-parser');

/** The strings and bare URLs with which a stylesheet names other files. */
export function scanStylesheet(css: string): { url: string; start: number; end: number }[] {
  if (!/url\(|@import|image-set\(/i.test(css)) return [];
  const parse = parser();
  const found: valueParser.Node[] = [];
  let afterImport = false;
  parse(css).walk((node) => {
    if (node.type === 'space' || node.type === 'comment') return;
    if (node.type === 'string' && afterImport) found.push(node);
    // The parser knows values alone, so a word may start with the end of the rule before it.
    afterImport = node.type === 'word' && /@import$/i.test(node.value);
    if (node.type !== 'function') return;
    if (/(?<![\w-])url$/i.test(node.value)) found.push(...node.nodes.slice(0, 1));
    else if (/image-set$/i.test(node.value)) found.push(...node.nodes.filter(({ type }) => type === 'string'));
  });
  return found.map(({ value, sourceIndex, sourceEndIndex }) => ({
    url: unescape(value),
    start: sourceIndex,
    end: sourceEndIndex,
  }));
}

function unescape(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6})\s?|\r?\n|([^]))/gi, (_, hex?: string, character: string = '') =>
    hex === undefined ? character : String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)),
  );
}
