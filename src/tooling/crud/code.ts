import path from 'node:path';
import { labelFromName } from '../../model/attributes.js';
import type { Plan } from './plan.js';

/** A string or a number as source, which is safe in a module and in a template's tag. */
export function literal(value: string | number | boolean | readonly (string | number)[]): string {
  if (typeof value === 'object') return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'string') return String(value);
  const escaped = JSON.stringify(value)
    .slice(1, -1)
    .replace(/\\[^]|'/g, (found) => ({ '\\"': '"', "'": "\\'" })[found] ?? found);
  return `'${escaped.replaceAll('%>', '%\\x3e').replaceAll('<%', '\\x3c%')}'`;
}

/** A name as the key of an object literal. */
export function property(name: string): string {
  if (name === '__proto__') return `[${literal(name)}]`;
  return /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name) ? name : literal(name);
}

export function member(owner: string, name: string): string {
  return property(name) === name ? `${owner}.${name}` : `${owner}[${literal(name)}]`;
}

/** An object literal of the entries that have a value, each of which is source. Undefined if there are none. */
export function object(entries: Record<string, string | false | undefined>): string | undefined {
  const given = Object.entries(entries).flatMap(([name, value]) => (value ? `${property(name)}: ${value}` : []));
  return given.length === 0 ? undefined : `{ ${given.join(', ')} }`;
}

/** Text that cannot end the comment that it is in. */
export function inComment(text: string): string {
  return text.replace(/\*\/|%>|[\p{Cc}\u2028\u2029]/gu, ' ');
}

/** Those of the lines that are there, each indented. */
export function lines(indent: number, all: readonly (string | false | undefined)[]): string {
  return all.flatMap((line) => (typeof line === 'string' ? line && ' '.repeat(indent) + line : [])).join('\n');
}

/** How one of the site's files imports another. */
export function specifier(from: string, to: string): string {
  const relative = path.posix.relative(path.posix.dirname(from), to).replace(/\.ts$/, '.js');
  return literal(relative.startsWith('.') ? relative : `./${relative}`);
}

/** `BlogPost` gives "blog post" and "Blog posts". */
export function wordsOf({ name }: Plan): { one: string; One: string; Many: string } {
  const one = labelFromName(name).toLowerCase();
  const many = /[^su]s$/.test(one) ? one : one.replace(/(?<=[^aeiou])y$/, 'ie').replace(/(?<=s|x|z|ch|sh)$/, 'e') + 's';
  const capital = (text: string): string => text[0]!.toUpperCase() + text.slice(1);
  return { one, One: capital(one), Many: capital(many) };
}
