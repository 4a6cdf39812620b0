import { DomUtils, parseDocument } from 'htmlparser2';

export type Element = ReturnType<typeof DomUtils.findAll>[number];

/** A page's elements in document order, without those in a `<template>`. */
export function elementsOf(markup: string): Element[] {
  const all = DomUtils.findAll(() => true, parseDocument(markup).children);
  return all.filter((element) => enclosing(element, ({ name }) => name === 'template') === undefined);
}

export function enclosing(element: Element, test: (ancestor: Element) => boolean): Element | undefined {
  for (let node = element.parent; node !== null; node = node.parent) if ('attribs' in node && test(node)) return node;
  return undefined;
}

/** The text that a visitor reads, with white space collapsed. Decoration such as a sort arrow is left out. */
export function wordsOf(element: Element): string {
  const read = (node: Element['children'][number]): string => {
    if (!('attribs' in node)) return DomUtils.textContent(node);
    return node.attribs['aria-hidden'] === 'true' ? '' : node.children.map(read).join('');
  };
  return read(element).replace(/\s+/g, ' ').trim();
}
