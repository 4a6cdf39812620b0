import type { MullionError } from '../../core/errors.js';
import { errors } from '../errors.js';
import { type Form, isOnly, outlineOf, ownText } from './forms.js';
import type { OutputSite } from './output-site.js';

// Eta prints a string in a script as code, and Mullion as a string. The author's own literals often show which was meant.

const KEYWORD = /^(?:true|false|null)$/;
const CODE = /^(?:true|false|null|undefined|\[[\d\s,.]*\]|\{\}|(['"]).*\1|\{\s*["']?\w+["']?\s*:.*\})$/s;
const CALL = /^(?:return )?[\w$.]+\(.*\);?$|^return (?:true|false);?$/s;
const NUMBER = /^-?\d+(?:\.\d+)?$/;
const TAKES_STRING =
  /(?:[=!]=|\bJSON\.parse\(|\bcase|\.set(?:Item|Attribute)\([^(),]*,|\.(?:value|textContent|innerText|dataset\.\w+)\s*=)\s*$/;
const DECLARES = /\b(?:var|let|const|function|class|new) +$/;
const ASSIGNED = /([\w$]+)["']?\s*[=:]\s*$/;
const COMPARED = /(?<![\w$])([\w$]+)\s*[=!]==?\s*["'](?:true|false)["']/g;

/** Whether the code round an output treats it as a string. */
function wantsString({ before, after, comparedToWords }: OutputSite): boolean {
  const isComparedLater = (text: string): boolean => comparedToWords().has(ASSIGNED.exec(text)?.[1] ?? '');
  return (
    before().some((text) => TAKES_STRING.test(text) || isComparedLater(text)) ||
    after().some((text) => /^\s*(?:[=!]=|\.\w)/.test(text))
  );
}

/** The names that static text compares with the string 'true' or 'false'. */
export function findComparedToWords(texts: string[]): Set<string> {
  return new Set(texts.flatMap((text) => Array.from(text.matchAll(COMPARED), ([, name]) => name!)));
}

/** Whether every string that an output can give is JSON already, as in `on ? 'true' : 'false'`. No value is among them. */
export function isReadyJson(site: OutputSite): boolean {
  // A raw output is escaped only if it is known to be JSON.
  if (site.output.call === 'JSON.stringify' || site.output.raw) return true;
  const forms = site.forms().filter((form) => form.length > 0 && !isOnly(form, 'scalar', 'falsy'));
  const isStringified = forms.some((form) => isOnly(form, 'json'));
  const isReady = (form: Form): boolean => {
    const text = ownText(form);
    return text === undefined ? isOnly(form, 'json') : isStringified ? isJson(text) : KEYWORD.test(text);
  };
  return forms.length > 0 && forms.every(isReady) && !wantsString(site);
}

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** The mistake in an output that is printed as a string, if its source suggests that it was meant as code. */
export function findQuotedCode(site: OutputSite, startsStatement: boolean): MullionError | undefined {
  const forms = site.forms();
  const { isEjs } = site.output;
  const quoted = (what: string): MullionError => errors.MULLION_QUOTED_CODE(what, isEjs ? '<%-' : '<%~');
  if (isEjs && standsForName(site)) return quoted('A name');
  if (forms.some((form) => isOnly(form, 'json', 'storedJson')) && !wantsString(site))
    return quoted('The result of JSON.stringify');
  if (forms.some((form) => isOnly(form, 'joined')) && isAloneInList(site)) return quoted('This list');
  const outlines = forms.map(outlineOf).filter((text) => text !== '');
  const areNumbers = outlines.length > 1 && outlines.every((text) => NUMBER.test(text));
  const code = outlines.find(
    (text) => CODE.test(text) || (startsStatement && CALL.test(text)) || (areNumbers && text === '0'),
  );
  if (code === undefined || wantsString(site)) return undefined;
  return quoted(JSON.stringify(code.replaceAll('\0', '…').slice(0, 40)));
}

/** Whether an output is called or declared, as no string can be. */
function standsForName({ before, after }: OutputSite): boolean {
  return after().some((text) => text.startsWith('(')) || before().some((text) => DECLARES.test(text));
}

/** Whether an output is all that stands between the brackets of an array literal. */
export function isAloneInList({ before, after }: OutputSite): boolean {
  return (
    before().every((text) => /(?:^|[^\w$)\].\s]|\b(?:return|of))\s*\[\s*$/.test(text)) &&
    after().every((text) => /^\s*\]/.test(text))
  );
}
