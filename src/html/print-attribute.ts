import { kebabCase } from '../core/names.js';
import { escapeText, toText } from './escape-text.js';
import { escapeTrigger } from './escapers/htmx.js';
import { attributeText, escapeAttribute, escapeInnerHtml, escapeSrcdoc } from './escapers/markup.js';
import { escapeJsonObject, escapeScriptValue, hideInStrings, toJson, TRIGGER_SIGNS } from './escapers/script.js';
import { checkDeclarations, checkStyleValue, parseDeclaration, splitDeclarations } from './escapers/style.js';
import { checkValue, judgeValue } from './escapers/whole-value.js';
import { type Html, Raw } from './html.js';
import { flattened, isRecord, isTokenList, tokensOf } from './merge-attributes.js';
import type { Report } from './output.js';
import type { AttributeType, EscapingRules } from './rules.js';

const NAME = /^[\w:@][\w:.@-]*$/;
/** Attributes for which leaving out is not the same as "false". */
const SPELLS_BOOLEANS = /^(?:aria-.*|contenteditable|draggable|spellcheck)$/i;
const HANDLER = /^(?:on|@|x-on|v-on|(?:data-)?hx-on)/i;

const scriptValue = escapeScriptValue({});
const handlersValue = hideInStrings(scriptValue, TRIGGER_SIGNS, false);

/** One attribute with a space before it, or nothing if it is dropped. */
export function printAttribute(
  name: string,
  value: unknown,
  type: AttributeType,
  rules: EscapingRules,
  report: Report,
): string {
  if (value == null) return '';
  if (!NAME.test(name)) {
    report('Blocked an attribute whose name holds characters that a name cannot.');
    return '';
  }
  if (typeof value === 'boolean') {
    if (SPELLS_BOOLEANS.test(name)) return ` ${name}="${value}"`;
    return value ? ` ${name}` : '';
  }
  if (name === 'class' || name === 'style') {
    const parts = flattened([], value);
    const text = name === 'class' ? joinTokens(parts) : joinStyles(parts, rules, report);
    return text === '' ? '' : ` ${name}="${escapeText(text)}"`;
  }
  const whole = Array.isArray(value) && isTokenList(name.toLowerCase()) ? joinTokens(value) : value;
  return ` ${name}="${escapeValue(name, whole, type, rules, report)}"`;
}

/** Whether a value came from `raw`. What a template rendered holds values that were escaped as text, not as code. */
function isTrustedCode(value: unknown): value is Html {
  return value instanceof Raw;
}

function escapeValue(name: string, value: unknown, type: AttributeType, rules: EscapingRules, report: Report): string {
  switch (type) {
    case 'text':
      return asText(name, value);
    case 'srcdoc':
      return escapeSrcdoc(value);
    case 'markup':
      return escapeInnerHtml(value);
    case 'script':
    case 'json':
    case 'trigger':
    case 'handlers':
    case 'style':
      return escapeText(isTrustedCode(value) ? value.toString() : asCode(name, value, type, rules, report));
    case 'question':
    case 'appendedQuestion':
    case 'config':
      return isTrustedCode(value) ? asText(name, value) : judgeValue(type, rules)(asText(name, value), report);
    default: {
      const text = attributeText(value);
      return escapeText(type === 'request' && isTrustedCode(value) ? text : checkValue(text, type, rules, report));
    }
  }
}

function asText(name: string, value: unknown): string {
  if (Array.isArray(value) && !name.startsWith('data-')) return value.map(escapeAttribute).join(' ');
  return escapeAttribute(Array.isArray(value) || isPlainData(value) ? toJson(value) : value);
}

function isPlainData(value: unknown): boolean {
  return isRecord(value) && (typeof value.toString !== 'function' || value.toString === Object.prototype.toString);
}

function asCode(name: string, value: unknown, type: AttributeType, rules: EscapingRules, report: Report): string {
  if (type === 'style') return checkDeclarations(value, rules, report);
  if (type === 'trigger') return escapeTrigger(value, report);
  if (HANDLER.test(name))
    report('An event handler was printed as data, so it does nothing. Mark your own code with raw().');
  return (type === 'json' ? escapeJsonObject : type === 'handlers' ? handlersValue : scriptValue)(value, report);
}

function joinTokens(parts: unknown[]): string {
  return tokensOf(parts, attributeText).join(' ');
}

function joinStyles(parts: unknown[], rules: EscapingRules, report: Report): string {
  const declarations = new Map<string, string>();
  for (const part of parts) {
    for (const [property, value] of declarationsOf(part, report)) {
      // Moved to the end, so that it still overrides a shorthand that came between.
      declarations.delete(property);
      if (value == null || value === false || value === '') continue;
      const trusted = isTrustedCode(part) || isTrustedCode(value);
      declarations.set(property, trusted ? toText(value) : checkStyleValue(value, rules, report));
    }
  }
  return Array.from(declarations, ([property, value]) => `${property}: ${value}`).join('; ');
}

function* declarationsOf(part: unknown, report: Report): Generator<[string, unknown]> {
  const problem = 'Blocked a style that is not a property and its value.';
  if (isRecord(part)) {
    for (const [key, value] of Object.entries(part)) {
      if (!/^[\w-]+$/.test(key)) report(problem);
      else if (value !== undefined) yield [key.startsWith('--') ? key : kebabCase(key), value];
    }
  } else if (part) {
    for (const declaration of splitDeclarations(toText(part))) {
      const parsed = parseDeclaration(declaration);
      if (parsed !== undefined) yield [parsed[0], parsed[1].trim()];
      else if (declaration.trim() !== '') report(problem);
    }
  }
}
