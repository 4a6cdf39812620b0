import { decodeHTMLAttribute } from 'entities/decode';
import { escapeText, toText } from '../escape-text.js';
import { Html } from '../html.js';
import { type Escaper, toHtml } from '../output.js';

function entity(character: string): string {
  return `&#${character.codePointAt(0)};`;
}

/** A value as it would print in text. */
function asMarkup(value: unknown): string {
  return typeof value === 'string' ? escapeText(value) : toHtml(value).toString();
}

/** The characters that a value stands for in an attribute, where the entities of `Html` count as what they name. */
export function attributeText(value: unknown): string {
  return value instanceof Html ? decodeHTMLAttribute(value.toString()) : toText(value);
}

export function escapeAttribute(value: unknown): string {
  if (typeof value === 'string') return escapeText(value);
  return typeof value === 'number' ? String(value) : asMarkup(value).replace(/["'<>]/g, escapeText);
}

escapeAttribute.treatsAsText = 'every string' as const;

/** For `<title>`, `<textarea>` and their like, which only their own end tag closes. */
export function escapeInside(element: string): Escaper {
  const closer = new RegExp(`<(?=/${element}|/?[a-z]*$)`, 'gi');
  const escape: Escaper = (value) =>
    typeof value === 'string' ? escapeText(value) : asMarkup(value).replace(closer, '&lt;');
  return Object.assign(escape, { treatsAsText: 'every string' as const });
}

/** For a script that holds markup for later. A browser decodes no entity while it looks for the script's end. */
export function escapeTemplateScript(value: unknown): string {
  const markup = asMarkup(value).replace(/<(?=\/script|[/!]?[a-z-]*$)/gi, '<\\');
  // "<!--" and then "<script" would make a browser skip the end tag.
  const opensComment = markup.lastIndexOf('<!--') > markup.lastIndexOf('-->');
  return (opensComment || /<script/i.test(markup) ? markup.replaceAll('<!--', '<\\!--') : markup).replace(/-$/, entity);
}

/** Markup passes, since conditional comments in mail hold it. The edges could join static text in making `-->`. */
export function escapeComment(value: unknown): string {
  return asMarkup(value).replace(/^[-!>]|(?<=--!?)>|[-!]$/g, entity);
}

/** Entities mean nothing in a CDATA section, so text that needs them steps out of it. */
export function escapeCdata(value: unknown): string {
  const text = escapeAttribute(value);
  return /[&\]]/.test(text) ? `]]>${text}<![CDATA[` : text;
}

/** The inner document reads the value as text, or as markup if it is `Html`. */
export function escapeSrcdoc(value: unknown): string {
  return escapeText(asMarkup(value));
}

/** For text that a script puts in the page as markup. Only a `<` could start any, so nothing else is escaped twice. */
export function escapeInnerHtml(value: unknown): string {
  if (typeof value === 'string') return escapeText(value.replaceAll('<', '&lt;'));
  return escapeSrcdoc(value);
}

/** Keeps a value from continuing the static text before it, such as `&` or `</`, by making its start an entity. */
export function keptApart(escape: Escaper, joins: (markup: string) => boolean = () => true): Escaper {
  const apart: Escaper = (value, report) => {
    const markup = escape(value, report);
    return joins(markup) ? markup.replace(/^[\w#;=/!?-]/, entity) : markup;
  };
  return Object.assign(apart, { readsPieces: escape.readsPieces });
}
