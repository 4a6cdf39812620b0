import { escapeScriptName, escapeScriptString, escapeScriptValue } from '../escapers/script.js';
import type { Escaper } from '../output.js';
import type { Site } from './choose-escaper.js';
import { isInName, type ScriptState } from './script-lexer.js';

export function chooseScriptEscaper(place: 'code' | 'a string', site: Site): Escaper {
  const scripts = site.states.flatMap(({ content }) => (content.kind === 'script' ? [content] : []));
  const escape = escaperFor(place, scripts, site);
  if (!scripts.some(({ dialect }) => dialect === 'url')) return escape;
  // A browser decodes the URL before it runs it. In JSON, a "%" can only be inside a string.
  return (value, report) => escape(value, report).replaceAll('%', '\\u0025');
}

function escaperFor(place: 'code' | 'a string', scripts: ScriptState[], { output, states }: Site): Escaper {
  const afterMark = states.some(({ mode, tail }) => mode === 'rawText' && tail !== '');
  const template = scripts.some(({ mode }) => mode === '`');
  if (place === 'a string') return escapeScriptString(template, afterMark);
  const escape = escapeScriptValue({
    json: scripts.some(({ dialect }) => dialect === 'json'),
    stringified: output.call === 'JSON.stringify',
    afterSign: afterMark || scripts.some(({ pending }) => /[-!]$/.test(pending)),
  });
  return !afterMark && scripts.every(isInName) ? escapeScriptName(escape) : escape;
}
