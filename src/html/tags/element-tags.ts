import type { UrlValue } from '../../core/url-values.js';
import type { AttributeSource } from '../attributes.js';
import { words } from '../elements.js';
import { toText } from '../escape-text.js';
import { checkTagName } from '../escapers/names.js';
import type { Html } from '../html.js';
import { mailtoUrl } from '../mailto.js';
import type { HtmlTag } from '../template.js';
import { errors } from './errors.js';

const VOID = words('area br col hr img input source track wbr');

export interface ElementTags {
  /** Any element but those that change how markup is read, such as `script`, `style`, `meta` and `svg`. */
  tag(name: string, content?: unknown, attributes?: AttributeSource): Html;
  /** A link. Without a URL it has no `href`. */
  a(content: unknown, url?: UrlValue | null, attributes?: AttributeSource): Html;
  /** A link to an email address, which by default is the content. */
  mailto(content: unknown, address?: string, attributes?: AttributeSource): Html;
  /** Its `alt` is empty unless one is given. */
  img(url: UrlValue, attributes?: AttributeSource): Html;
  ul(items: Iterable<unknown>, attributes?: AttributeSource): Html;
  ol(items: Iterable<unknown>, attributes?: AttributeSource): Html;
  label(content: unknown, inputId?: string | null, attributes?: AttributeSource): Html;
  /** A button that does not submit its form. */
  button(content: unknown, attributes?: AttributeSource): Html;
  submitButton(content: unknown, attributes?: AttributeSource): Html;
  resetButton(content: unknown, attributes?: AttributeSource): Html;
}

export function elementTags(html: HtmlTag): ElementTags {
  const { attrs } = html;
  const listItems = (items: Iterable<unknown>): Html[] => Array.from(items, (item) => html`<li>${item}</li>`);
  const a: ElementTags['a'] = (content, href, attributes) => html`<a${attrs({ href }, attributes)}>${content}</a>`;
  const button =
    (type: string): ElementTags['button'] =>
    (content, attributes) =>
      html`<button${attrs({ type }, attributes)}>${content}</button>`;

  return {
    tag(given, content, attributes) {
      const name = checkTagName(toText(given));
      const isVoid = VOID.has(name.toLowerCase());
      if (isVoid && content != null && content !== '') throw errors.MULLION_VOID_ELEMENT(name);
      // Written out, so that the content keeps a first line break.
      if (name.toLowerCase() === 'pre') return html`<pre${attrs(attributes)}>${content}</pre>`;
      return isVoid ? html`<${name}${attrs(attributes)}>` : html`<${name}${attrs(attributes)}>${content}</${name}>`;
    },
    a,
    mailto: (content, address = toText(content), attributes) => a(content, mailtoUrl(address), attributes),
    img: (src, attributes) => html`<img${attrs({ src, alt: '' }, attributes)}>`,
    ul: (items, attributes) => html`<ul${attrs(attributes)}>${listItems(items)}</ul>`,
    ol: (items, attributes) => html`<ol${attrs(attributes)}>${listItems(items)}</ol>`,
    label: (content, inputId, attributes) => html`<label${attrs({ for: inputId }, attributes)}>${content}</label>`,
    button: button('button'),
    submitButton: button('submit'),
    resetButton: button('reset'),
  };
}
