import { decodeHTMLAttribute } from 'entities/decode';
import { awaitedLater, isThenable } from '../../../core/maybe-promise.js';
import { escapeText } from '../../../html/escape-text.js';
import { attributeText } from '../../../html/escapers/markup.js';
import { Html, raw, whenComplete } from '../../../html/html.js';
import { isRecord } from '../../../html/merge-attributes.js';
import type { HtmlTag } from '../../../html/template.js';
import { describeType, errors as viewErrors } from '../../errors.js';

/** The value of an attribute such as `onclick` or `style`, which is text as a prop, and code if it falls through. */
export class WrittenCode {
  constructor(
    private readonly texts: readonly string[],
    private readonly values: unknown[],
    private readonly print: () => Html,
  ) {}

  asProp(): string | Promise<string> {
    return joinText(this.texts.flatMap((text, index) => [text, this.values[index]]));
  }

  /** The author's own text is trusted, and each value in it is escaped as it would be on an element. */
  asAttribute(): Html | Promise<Html> {
    if (this.values.length === 0) return raw(this.texts[0]);
    const element = whenComplete(this.print());
    return element instanceof Html ? codeIn(element) : awaitedLater(element.then(codeIn));
  }
}

function codeIn(element: Html): Html {
  const markup = element.toString();
  return raw(decodeHTMLAttribute(markup.slice(markup.indexOf('"') + 1, markup.lastIndexOf('"'))));
}

/** Text mixed with outputs. If one of them is pending, so is the text. */
export function joinText(parts: unknown[]): string | Promise<string> {
  let text = '';
  for (const part of parts) {
    if (typeof part === 'string') text += part;
    else if (isThenable(part) || (part instanceof Html && part.waiting !== null)) return joinLater(parts);
    else text += attributeText(part);
  }
  return text;
}

/** As on an element, a list gives its items, and `false` adds no class unless it ends a name, as in `is-<%= open %>`. */
export function joinClasses(parts: unknown[]): string | Promise<string> {
  return joinText(
    parts.map((part, index) => {
      if (Array.isArray(part)) return part.filter(Boolean).map(attributeText).join(' ');
      const before = parts[index - 1];
      return part === false && !(typeof before === 'string' && /[-_]$/.test(before)) ? '' : part;
    }),
  );
}

function joinLater(parts: unknown[]): Promise<string> {
  const known = parts.map((part) => (part instanceof Html ? whenComplete(part) : part));
  return awaitedLater(Promise.all(known).then(joinText));
}

/** The props that an output among a tag's attributes stands for. */
export function spread(value: unknown): object | undefined {
  if (isRecord(value)) return value;
  if (!value) return undefined;
  // As between an element's attributes, one bare name may be chosen by a condition.
  if (typeof value === 'string' && /^[a-z][\w-]*$/i.test(value)) return { [value]: true };
  const given = value instanceof Html ? 'markup' : isThenable(value) ? 'a promise' : describeType(value);
  throw viewErrors.MULLION_BAD_ARGUMENT("An output among a tag's attributes", 'an object of props', given);
}

interface Locator {
  locate(error: unknown, at: number): Error;
}

/** Makes the values of the attribute at `at`, which holds code. */
export function codeMaker(
  html: HtmlTag,
  at: number,
): (frame: Locator, name: string, texts: string[], ...values: unknown[]) => WrittenCode {
  let strings: TemplateStringsArray | undefined;
  return (frame, name, texts, ...values) =>
    new WrittenCode(texts, values, () => {
      try {
        return html((strings ??= asElement(name, texts)), ...values);
      } catch (error) {
        throw frame.locate(error, at);
      }
    });
}

/** The template literal of an element that has only this attribute. */
function asElement(name: string, texts: string[]): TemplateStringsArray {
  const pieces = texts.map(escapeText);
  pieces[0] = `<i ${name}="${pieces[0]}`;
  pieces.push(`${pieces.pop()}">`);
  return Object.defineProperty(pieces, 'raw', { value: pieces }) as unknown as TemplateStringsArray;
}
