import {
  escapeJsonObject,
  escapeScriptName,
  escapeScriptString,
  escapeScriptValue,
  hideInStrings,
  TRIGGER_SIGNS,
} from '../escapers/script.js';
import type { Escaper } from '../output.js';
import type { OutputSite } from './output-site.js';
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

function escaperFor(place: 'code' | 'a string', scripts: ScriptState[], { output, states }: OutputSite): Escaper {
  const afterMark = states.some(({ mode, tail }) => mode === 'rawText' && tail !== '');
  const template = scripts.some(({ mode }) => mode === '`');
  if (place === 'a string') return escapeScriptString(template, afterMark);
  const stringified = output.call === 'JSON.stringify';
  if (!stringified && scripts.every(({ dialect }) => dialect === 'object')) return escapeJsonObject;
  const escape = escapeScriptValue({
    json: scripts.some(({ dialect }) => dialect === 'json' || dialect === 'object'),
    stringified,
    afterSign: afterMark || scripts.some(({ pending }) => /[-!]$/.test(pending)),
  });
  return !afterMark && scripts.every(isInName) ? escapeScriptName(escape) : escape;
}
