import { toText } from '../escape-text.js';
import * as style from '../escapers/style.js';
import { checkUrl } from '../escapers/url.js';
import type { Escaper } from '../output.js';
import type { OutputSite } from './output-site.js';
import { chooseEncoder, needsPieces } from './choose-url.js';
import { inValue } from './state.js';

type StyleContext = 'CSS' | 'a CSS string' | 'a CSS comment' | 'a CSS URL';

export function chooseStyleEscaper(place: StyleContext, site: OutputSite): Escaper {
  const escape = escaperFor(place, site);
  if (site.states.some(inValue)) return escape;
  // In a <style>, a value must not continue a static "</", nor, inside SVG, make an entity.
  const special = site.states.some(({ tail }) => tail !== '') ? /^[\w#;/!\s]|&/g : /&/g;
  const inElement: Escaper = (value, report) => escape(value, report).replace(special, style.styleEscape);
  return Object.assign(inElement, { readsPieces: escape.readsPieces });
}

function escaperFor(place: StyleContext, site: OutputSite): Escaper {
  const { states, rules } = site;
  const styles = states.flatMap(({ content }) => (content.kind === 'style' ? [content] : []));
  if (place === 'a CSS string') return style.escapeStyleString;
  if (place === 'a CSS comment') return style.escapeStyleComment;
  if (place === 'CSS') {
    const whole = states.some(inValue) && styles.some(({ fresh }) => fresh);
    const check = whole ? style.checkDeclarations : style.checkStyleValue;
    // So that `hidden && 'display: none'` works.
    return (value, report) => (whole && value === false ? '' : check(value, rules, report));
  }

  const urls = styles.flatMap(({ url }) => url ?? []);
  const phases = new Set(urls.map(({ phase }) => phase));
  const encode = phases.has('start') && !phases.has('query') ? toText : chooseEncoder(urls, site);
  // A colon could make a scheme of what came before.
  const unfinished = phases.has('scheme') || phases.has('open');
  const escape: Escaper = (value, report) => {
    const text = unfinished ? encode(value).replace(/^([^/:]*):(?!\/\/)/, '$1%3A') : encode(value);
    return style.encodeStyleUrl(phases.has('start') ? checkUrl(text, 'image', rules, report) : text);
  };
  return Object.assign(escape, { readsPieces: encode !== toText && needsPieces(urls, site) });
}
