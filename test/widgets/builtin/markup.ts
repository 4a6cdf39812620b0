import { DomUtils, parseDocument } from 'htmlparser2';

function elements(markup: string, name: string) {
  return DomUtils.getElementsByTagName(name, parseDocument(markup));
}

/** The text of each element of one name. */
export function texts(markup: string, name: string) {
  return elements(markup, name).map((element) => DomUtils.textContent(element).replace(/\s+/g, ' ').trim());
}

export function attributes(markup: string, name: string) {
  return elements(markup, name).map(({ attribs }) => attribs);
}

/** Markup without the line breaks that lay it out. */
export function flat(markup: string) {
  return markup.replaceAll('\n', '');
}
