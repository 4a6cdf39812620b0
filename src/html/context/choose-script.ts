import { errors } from '../errors.js';
import { toText } from '../escape-text.js';
import {
  escapeJsonObject,
  escapeScriptName,
  escapeScriptString,
  escapeScriptValue,
  hideInStrings,
  TRIGGER_SIGNS,
} from '../escapers/script.js';
import { type Escaper, warn } from '../output.js';
import { escapeEjsString, escapeEjsValue, withOwnCode } from './choose-ejs.js';
import { ownText } from './forms.js';
import type { OutputSite } from './output-site.js';
import { findQuotedCode, isAloneInList, isReadyJson } from './script-forms.js';
import { isInName, type ScriptState } from './script-lexer.js';

/** What is acted on before the code runs: a browser decodes a URL, and htmx cuts one at its fragment. */
const READ_FIRST: Partial<Record<ScriptState['dialect'], RegExp>> = {
  url: /%/g,
  request: /#/g,
  trigger: TRIGGER_SIGNS,
};

export function chooseScriptEscaper(place: 'code' | 'a string', site: OutputSite): Escaper {
  const scripts = site.states.flatMap(({ content }) => (content.kind === 'script' ? [content] : []));
  let escape = escaperFor(place, scripts, site);
  for (const dialect of new Set(scripts.map(({ dialect }) => dialect))) {
    const signs = READ_FIRST[dialect];
    if (signs !== undefined) escape = hideInStrings(escape, signs, place === 'a string');
  }
  return escape;
}

function escaperFor(place: 'code' | 'a string', scripts: ScriptState[], site: OutputSite): Escaper {
  const { states } = site;
  const afterMark = states.some(({ mode, tail }) => mode === 'rawText' && tail !== '');
  const template = scripts.some(({ mode }) => mode === '`');
  if (place === 'a string') {
    const escape = escapeScriptString(template, afterMark);
    return site.output.isEjs ? escapeEjsString(escape, site) : escape;
  }
  const escape = escaperInCode(scripts, site, afterMark);
  return site.output.isEjs && !afterMark ? withOwnCode(escape, site) : escape;
}

function escaperInCode(scripts: ScriptState[], site: OutputSite, afterMark: boolean): Escaper {
  const stringified = isReadyJson(site);
  if (!stringified && scripts.every(({ dialect }) => dialect === 'object')) return escapeJsonObject;
  const json = scripts.some(({ dialect }) => dialect === 'json' || dialect === 'object');
  const afterSign = afterMark || scripts.some(({ pending }) => /[-!]$/.test(pending));
  const escape = escapeScriptValue({ json, stringified, afterSign });
  if (!afterMark && scripts.every(isInName)) return escaperInName(escape, site);
  const startsStatement = scripts.every(({ last, lineStart }) => last === 'operator' && lineStart);
  const mistake = stringified ? undefined : findQuotedCode(site, startsStatement);
  if (site.output.isEjs && !stringified)
    return escapeEjsValue(
      escape,
      escapeScriptValue({ json, stringified: true, afterSign }),
      isAloneInList(site),
      mistake,
    );
  if (mistake !== undefined) site.note(mistake);
  if (!isAloneInList(site)) return escape;
  return (value, report) => {
    if (Array.isArray(value)) warn(report, errors.MULLION_NESTED_LIST());
    return escape(value, report);
  };
}

/** Only the author's own text may be a path. From `form.`, a value's path could reach `ownerDocument.defaultView.eval`. */
function escaperInName(escape: Escaper, { forms, output }: OutputSite): Escaper {
  const isOwn = forms().length > 0 && forms().every((form) => /^[\w$]*(?:\.[\w$]+)*$/.test(ownText(form) ?? '?'));
  if (isOwn) return (value) => String(value);
  const inName = escapeScriptName((value, report) => {
    if (typeof value === 'string') warn(report, errors.MULLION_NOT_A_NAME());
    return escape(value, report);
  });
  // In EJS, an object such as a database's id gives its text.
  return output.isEjs ? (value, report) => inName(toText(value), report) : inName;
}
