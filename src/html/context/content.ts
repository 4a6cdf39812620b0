import type { AttributeType, JudgedType } from '../rules.js';
import { readQuestion, readTrigger } from './htmx-lexer.js';
import { readScript, startScript } from './script-lexer.js';
import type { Fact } from './span.js';
import { type Content, PLAIN, TEXT, UNKNOWN } from './state.js';
import { readStyle, START_STYLE } from './style-lexer.js';
import { readUrl, startUrl } from './url-lexer.js';

const LONGEST_SETTING = 64;

/** Whether no value in an attribute of this type can be checked apart from the text round it. */
export function isAlwaysJudged(type: AttributeType): type is JudgedType {
  return ['srcset', 'animation', 'refresh', 'appendedQuestion', 'config'].includes(type);
}

export function attributeContent(type: AttributeType): Content {
  switch (type) {
    case 'text':
    case 'animation':
      return PLAIN;
    case 'appendedQuestion':
    case 'config':
      return { kind: 'judged' };
    case 'script':
      return startScript('js');
    case 'json':
      return startScript('object');
    case 'handlers':
      return startScript('trigger');
    case 'question':
      return { kind: 'question', seen: '' };
    case 'trigger':
      return { kind: 'trigger' };
    case 'style':
      return START_STYLE;
    case 'srcdoc':
    case 'markup':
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
      if (content.filterDepth !== undefined) return readTrigger(content, text);
      return readScript(content, content.dialect === 'url' ? decodeAscii(text) : text);
    case 'style':
      return readStyle(content, text);
    case 'url': {
      const url = readUrl(content, text, note);
      if (url.phase !== 'code') return url;
      return readContent(startScript(url.type === 'request' ? 'request' : 'url'), url.seen, note);
    }
    case 'trigger':
      return readTrigger({ kind: 'trigger' }, text);
    case 'question':
      return readQuestion(content, text, note);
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
