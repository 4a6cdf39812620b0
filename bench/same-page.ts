import { strictEqual } from 'node:assert';
import { type DefaultTreeAdapterMap, parse, serialize } from 'parse5';

function sortAttributes(node: DefaultTreeAdapterMap['node']): void {
  if ('attrs' in node) node.attrs.sort((a, b) => a.name.localeCompare(b.name));
  if ('childNodes' in node) node.childNodes.forEach(sortAttributes);
}

/** Engines may differ in the line breaks between tags and the order of attributes, and in nothing else. */
export function assertSamePage(actual: string, expected: string, who: string): void {
  const dom = (page: string): string => {
    const document = parse(page.replaceAll('\n', ''));
    sortAttributes(document);
    return serialize(document).replaceAll('><', '>\n<');
  };
  strictEqual(dom(actual), dom(expected), `${who} renders another page.`);
}
