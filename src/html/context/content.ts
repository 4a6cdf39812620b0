import type { AttributeType } from '../rules.js';
import { readScript, startScript } from './script-lexer.js';
import type { Fact } from './span.js';
import { type Content, PLAIN, TEXT, UNKNOWN } from './state.js';
import { readStyle, START_STYLE } from './style-lexer.js';
import { readUrl, startUrl } from './url-lexer.js';

const LONGEST_SETTING = 64;

export function attributeContent(type: AttributeType): Content {
  switch (type) {
    case 'text':
    case 'animation':
      return PLAIN;
    case 'script':
      return startScript('js');
    case 'json':
      return startScript('json');
    case 'trigger':
      return { kind: 'trigger' };
    case 'style':
      return START_STYLE;
    case 'srcdoc':
      return { kind: 'srcdoc', state: TEXT };
    default:
      return startUrl(type);
  }
}

/** The content of a raw-text element. A script whose type is not known is taken for code. */
export function elementContent(element: string, type: string | null): Content {
  if (element !== 'script') return element === 'style' ? START_STYLE : PLAIN;
  if (type?.includes(UNKNOWN)) return startScript('js');
  if (/json|^importmap$|^speculationrules$/.test(type ?? '')) return startScript('json');
  // Loaders run some types that browsers do not.
  const code = !type || /script|module|babel|jsx|partytown|worker/.test(type);
  return code ? startScript('js') : { kind: 'template' };
}

/** Reads text whose entities are already decoded. A `srcdoc` is the markup reader's business. */
export function readContent(content: Content, text: string, note: (fact: Fact) => void): Content {
  switch (content.kind) {
    case 'script':
      return readScript(content, content.dialect === 'url' ? decodeAscii(text) : text);
    case 'style':
      return readStyle(content, text);
    case 'url': {
      const url = readUrl(content, text, note);
      return url.phase === 'code' ? readContent(startScript('url'), url.seen, note) : url;
    }
    case 'trigger':
      return text.includes('[') ? readScript(startScript('js'), text.slice(text.indexOf('['))) : content;
    case 'setting':
      return { ...content, text: (content.text + text.toLowerCase()).trimStart().slice(0, LONGEST_SETTING) };
    default:
      return content;
  }
}

/** As much of a URL's decoding as changes how its code is read. */
function decodeAscii(text: string): string {
  return text.replace(/[\t\n\r]/g, '').replace(/%[0-7][\da-f]/gi, decodeURIComponent);
}
