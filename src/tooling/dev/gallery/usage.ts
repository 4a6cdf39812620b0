import { inspect } from 'node:util';
import { Html } from '../../../html/html.js';
import { toHtml } from '../../../html/output.js';
import type { WidgetExamples } from '../../../widgets/examples.js';

const WIDTH = 90;
const DEEPEST = 6;

/** An example as it would be written in a template. */
export function usageOf(name: string, example: WidgetExamples[string], skin: string | undefined): string {
  if ('template' in example) return example.template.trim();
  const { body, slots = {} } = example;
  const props = { ...example.props, ...(skin && { skin }) };
  const args = [name, ...(Object.keys(props).length > 0 ? [props] : [])].map((each) => spell(each, 0)).join(', ');
  const inside = [
    ...(body === undefined ? [] : [toHtml(body).toString()]),
    ...Object.entries(slots).map(
      ([slot, content]) => `<% slot(${inspect(slot)}, () => { %>${toHtml(content).toString()}<% }) %>`,
    ),
  ];
  if (inside.length === 0) return `<% widget(${args}) %>`;
  return [`<% beginWidget(${args}) %>`, ...inside.map((line) => `  ${line}`), '<% endWidget() %>'].join('\n');
}

function spell(value: unknown, depth: number): string {
  if (typeof value === 'function') return String(value);
  if (typeof value !== 'object' || value === null) return inspect(value, { breakLength: Infinity });
  if (value instanceof Html) return `$html\`${value.toString()}\``;
  if (value instanceof Date) return `new Date('${value.toJSON()}')`;
  const isList = Array.isArray(value);
  if (!isList && value.constructor && value.constructor.name !== 'Object') return `new ${value.constructor.name}(…)`;
  if (depth === DEEPEST) return '…';
  const items = Object.entries(value).map(
    ([key, item]) => (isList ? '' : `${/^[a-z_$][\w$]*$/i.test(key) ? key : inspect(key)}: `) + spell(item, depth + 1),
  );
  const line = isList ? `[${items.join(', ')}]` : items.length === 0 ? '{}' : `{ ${items.join(', ')} }`;
  if (line.length <= WIDTH && !line.includes('\n')) return line;
  const indent = '  '.repeat(depth);
  return `${isList ? '[' : '{'}\n${items.map((item) => `${indent}  ${item},\n`).join('')}${indent}${isList ? ']' : '}'}`;
}
