import { inspect } from 'node:util';
import { camelCase, kebabCase } from '../../../core/names.js';
import { escapeText } from '../../../html/escape-text.js';
import { Html } from '../../../html/html.js';
import { toHtml } from '../../../html/output.js';
import { type SlotFill, slotFills, type WidgetExamples } from '../../../widgets/examples.js';

const WIDTH = 90;
const DEEPEST = 6;

const TAG_NAME = /^[a-z][\w/-]*$/i;
/** `({ row, index }) => expression`. */
const PICKS_ARGUMENTS = /^\(\s*\{\s*([\w$]+(?:\s*,\s*[\w$]+)*)\s*\}\s*\)\s*=>\s*([^{\s][^]*)$/;

/** An example as it would be written in a template. */
export function usageOf(name: string, example: WidgetExamples[string], skin: string | undefined): string {
  if ('template' in example) return example.template.trim();
  const { body, slots = {} } = example;
  const inside = [...(body === undefined ? [] : [markupOf(body)]), ...slotFills(slots).map(slotOf)];
  const start = startTag(`widget:${name}`, { ...example.props, ...(skin && { skin }) }, []);
  if (inside.length === 0) return `${start}${start.includes('\n') ? '\n' : ' '}/>`;
  const lines = inside.join('\n').split('\n');
  return [`${start}>`, ...lines.map((line) => `  ${line}`), `</widget:${name}>`].join('\n');
}

function slotOf({ name, props, body }: SlotFill): string {
  const code = typeof body === 'function' ? spell(body) : undefined;
  const [, names, expression] = PICKS_ARGUMENTS.exec(code ?? '') ?? [];
  if (TAG_NAME.test(name) && (code === undefined || names !== undefined)) {
    const start = startTag(`slot:${name}`, props ?? {}, names === undefined ? [] : [`let="${names}"`]);
    return `${start}>${expression === undefined ? markupOf(body) : `<%= ${expression} %>`}</slot:${name}>`;
  }
  const given = [name, ...(props === undefined ? [] : [props])].map((each) => spell(each)).join(', ');
  const content = code === undefined ? markupOf(body) : `<%= (${code})(args) %>`;
  return `<% slot(${given}, (${code === undefined ? '' : 'args'}) => { %>${content}<% }) %>`;
}

/** A tag without its `>`. */
function startTag(name: string, props: object, more: string[]): string {
  const given = Object.entries(props).filter(([, value]) => value !== undefined);
  const attributes = [...given.map(([prop, value]) => attributeOf(prop, value)), ...more];
  const line = [`<${name}`, ...attributes].join(' ');
  return line.length <= WIDTH && !line.includes('\n') ? line : [`<${name}`, ...attributes].join('\n  ');
}

function attributeOf(prop: string, value: unknown): string {
  if (!/^[a-z][\w-]*$/i.test(prop) || prop === 'as' || prop === 'let') return `<%= ${spell({ [prop]: value }, 1)} %>`;
  const name = camelCase(kebabCase(prop)) === prop ? kebabCase(prop) : prop;
  if (value === true) return name;
  return `${name}="${typeof value === 'string' ? escapeText(value).replaceAll('&#39;', "'") : `<%= ${spell(value, 1)} %>`}"`;
}

function markupOf(content: unknown): string {
  return toHtml(content).toString();
}

/** A value as code. */
export function spell(value: unknown, depth = 0): string {
  // The loader of modules renames what a file imports.
  if (typeof value === 'function')
    return String(value).replace(/(?:\(0, ?[\w$]+\.html\)|(?<![\w$])(?:[\w$]+\.)?html)(?=`|\.\w+\()/g, () => '$html');
  if (typeof value !== 'object' || value === null) return inspect(value, { breakLength: Infinity });
  if (value instanceof Html) return `$html\`${value.toString()}\``;
  if (value instanceof Date) return `new Date('${value.toJSON()}')`;
  const isList = Array.isArray(value);
  if (!isList && value.constructor && value.constructor.name !== 'Object') return `new ${value.constructor.name}(…)`;
  if (depth >= DEEPEST) return '…';
  const items = Object.entries(value).map(
    ([key, item]) => (isList ? '' : `${/^[a-z_$][\w$]*$/i.test(key) ? key : inspect(key)}: `) + spell(item, depth + 1),
  );
  const line = isList ? `[${items.join(', ')}]` : items.length === 0 ? '{}' : `{ ${items.join(', ')} }`;
  if (line.length <= WIDTH && !line.includes('\n')) return line;
  const indent = '  '.repeat(depth);
  return `${isList ? '[' : '{'}\n${items.map((item) => `${indent}  ${item},\n`).join('')}${indent}${isList ? ']' : '}'}`;
}
