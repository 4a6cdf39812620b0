import { words } from '../elements.js';
import { toText } from '../escape-text.js';
import type { Report } from '../output.js';
import type { EscapingRules } from '../rules.js';
import { checkUrl, percentEncode } from './url.js';

const PLAIN = /^[\w #%.,-]*$/;
const TOKEN =
  /url\(\s*(?<url>"[^"\\]*"|'[^'\\]*'|[^\s"'()\\]+)\s*\)|(?<call>[\w-]*)\(|(?<quote>["'])[\p{L}\p{N} _.,-]*\k<quote>|[\p{L}\p{N}_-]+|[ \t\n\r#%.,+*/!)]/iuy;
/** Comment marks, whole or in halves that static text could complete, and a URL that names a host. */
const JOINS = /\/[*/]|^\*|\/$/;

const FUNCTIONS = words(`rgb rgba hsl hsla hwb lab lch oklab oklch color color-mix light-dark calc min max clamp round
  mod rem abs sign sin cos tan pow sqrt var env minmax repeat fit-content cubic-bezier steps linear counter counters
  linear-gradient radial-gradient conic-gradient repeating-linear-gradient repeating-radial-gradient
  repeating-conic-gradient matrix matrix3d perspective translate translatex translatey translatez translate3d scale
  scalex scaley scalez scale3d rotate rotatex rotatey rotatez rotate3d skew skewx skewy blur brightness contrast
  drop-shadow grayscale hue-rotate invert opacity saturate sepia circle ellipse inset polygon rect format`);

const PROPERTY = /^\s*([\w-]+)\s*:(.*)$/s;

function block(report: Report): string {
  report('Blocked a CSS value that is not a plain length, colour, name or known function.');
  return 'unset';
}

/** A value that stays inside its declaration, or `unset`. */
export function checkStyleValue(value: unknown, rules: EscapingRules, report: Report): string {
  const text = toText(value);
  if (PLAIN.test(text)) return text;
  let checked = '';
  let outsideUrls = '';
  let depth = 0;
  for (let index = 0; index < text.length;) {
    TOKEN.lastIndex = index;
    const token = TOKEN.exec(text);
    if (token === null) return block(report);
    index = TOKEN.lastIndex;
    const { url, call } = token.groups ?? {};
    if (call !== undefined) depth++;
    if ((call && !FUNCTIONS.has(call.toLowerCase())) || (token[0] === ')' && --depth < 0)) return block(report);
    checked += url === undefined ? token[0] : checkUrlToken(url, rules, report);
    outsideUrls += url === undefined ? token[0] : 'url';
  }
  return depth === 0 && !JOINS.test(outsideUrls) ? checked : block(report);
}

function checkUrlToken(written: string, rules: EscapingRules, report: Report): string {
  const quote = /^["']/.exec(written)?.[0] ?? '';
  const url = quote === '' ? written : written.slice(1, -1);
  return `url(${quote}${encodeStyleUrl(checkUrl(url, 'image', rules, report))}${quote})`;
}

/** Splits at each `;` that is outside parentheses, where a `data:` URL has one. */
export function splitDeclarations(text: string): string[] {
  const declarations: string[] = [];
  let from = 0;
  let inside = false;
  for (const { 0: mark, index } of text.matchAll(/[;()]/g)) {
    if (mark !== ';') inside = mark === '(';
    else if (!inside) {
      declarations.push(text.slice(from, index));
      from = index + 1;
    }
  }
  return [...declarations, text.slice(from)];
}

/** A declaration's property and value, if it is one. */
export function parseDeclaration(text: string): [property: string, value: string] | undefined {
  const [, property, value] = PROPERTY.exec(text) ?? [];
  return property === undefined || value === undefined ? undefined : [property, value];
}

/** For the start of a declaration in a `style` attribute, where whole declarations may stand. */
export function checkDeclarations(value: unknown, rules: EscapingRules, report: Report): string {
  const text = toText(value);
  if (!PROPERTY.test(text)) return checkStyleValue(text, rules, report);
  const checked = splitDeclarations(text).map((declaration) => {
    const parsed = parseDeclaration(declaration);
    if (parsed === undefined) return declaration.trim() === '' ? declaration : block(report);
    return declaration.slice(0, declaration.indexOf(':') + 1) + checkStyleValue(parsed[1], rules, report);
  });
  return checked.join(';');
}

export function styleEscape(character: string): string {
  return `\\${character.charCodeAt(0).toString(16)} `;
}

export function escapeStyleString(value: unknown): string {
  return toText(value).replace(/["'\\<>\p{Cc}]/gu, styleEscape);
}

export function escapeStyleComment(value: unknown): string {
  return toText(value).replace(/[*/<>]/g, styleEscape);
}

/** Makes a URL fit for `url()`, with quotes or without. */
export function encodeStyleUrl(url: string): string {
  return url.replace(/["'()[\]{}\\<>*\s\p{Cc}]+/gu, percentEncode);
}
