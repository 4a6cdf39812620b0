import { toText } from '../escape-text.js';
import type { Escaper, Report } from '../output.js';

/** It is invisible, `trim` leaves it, and code that starts with it is a syntax error. */
const WORD_JOINER = '\u2060';

/** Settings that say what to request, or that stand in for the response. */
const DECISIVE_SETTING = /(?:^|[\s,:'"])(action|request|response|text|fetch|hx)['"]?\s*[:.]/;

/** When htmx 4 appends one value to another, it drops the braces of both. */
export function withoutBraces(text: string): string {
  return text.replace(/[{}]/g, '');
}

/** For `hx-trigger`, which runs what stands in square brackets. htmx 4 also reads `\u005b` in a modifier as one. */
export const escapeTrigger: Escaper = (value, report) => {
  const text = toText(value);
  if (!/\[|\\(?:u|$)/.test(withoutBraces(text))) return text;
  report('Blocked a trigger with a filter in square brackets, which would run as code.');
  return 'blocked';
};

/** For `hx-confirm`, which htmx 4 runs if it starts with `js:` or `javascript:`. The question still reads the same. */
export function checkQuestion(text: string, report: Report): string {
  if (!/^\s*(?:js|javascript):/i.test(withoutBraces(text))) return text;
  report('A question that starts with "js:" or "javascript:" was kept as text. Mark your own code as raw.');
  return WORD_JOINER + text;
}

/** For `hx-confirm:append`, which continues an ancestor's question, and so its code if it starts with `js:`. */
export function checkAppendedQuestion(text: string): string {
  return WORD_JOINER + text;
}

/** For `hx-config`, `hx-boost` and `hx-status`, whose JSON or HCON htmx 4 merges into its record of a request. */
export function checkConfig(text: string, report: Report): string {
  // Quotes are not followed, since a value that is appended to another can close one that the other opened.
  const read = withoutBraces(text).replace(/\\u([\da-f]{4})/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
  const asksWithCode = read.includes('confirm') && /(?:js|javascript):/i.test(read);
  const setting = asksWithCode ? 'confirm' : DECISIVE_SETTING.exec(read)?.[1];
  if (setting === undefined) return text;
  report(`Blocked htmx settings that hold "${setting}", with which a value could run as code.`);
  return '';
}
