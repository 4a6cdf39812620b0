import { childrenOf, type Node } from '../../view/compiler/syntax/syntax-tree.js';
import type { ParsedTemplate } from './parsed-template.js';

/** What only tells how a node was spelled, or where. */
const SPELLING = new Set(['start', 'end', 'raw', 'shorthand']);

/** A program without its layout: two that mean the same have the same outline. `describe` may speak for a statement. */
export function outlineOf(program: Node, describe: (node: Node) => string | undefined = () => undefined): string {
  const words: string[] = [];
  const ahead: (Node | string)[] = [program];
  for (let node = ahead.pop(); node !== undefined; node = ahead.pop()) {
    if (typeof node === 'string') {
      words.push(node);
      continue;
    }
    const described = describe(node);
    if (described === '') continue;
    words.push('(', described ?? '', fieldsOf(node));
    const isList = 'body' in node ? Array.isArray(node.body) : node.type === 'SwitchCase';
    const key = plainKey(node);
    ahead.push(')');
    for (const child of childrenOf(node).reverse()) {
      if (isList && child.type === 'EmptyStatement') continue;
      ahead.push(child === key ? JSON.stringify(nameOf(key)) : child);
    }
  }
  return words.join('');
}

function fieldsOf(node: Node): string {
  if (node.type === 'TemplateElement') return JSON.stringify(node.value.raw);
  if (node.type === 'Literal' && node.regex) return `/${node.regex.pattern}/${[...node.regex.flags].sort().join('')}`;
  if (node.type === 'Literal') return `${typeof node.value}${JSON.stringify(String(node.value))}`;
  const fields = Object.entries(node).filter(([key, value]) => !SPELLING.has(key) && !(value instanceof Object));
  return JSON.stringify(fields);
}

/** A key that may be written with quotes or without. */
function plainKey(node: Node): Node | undefined {
  return 'computed' in node && 'key' in node && !node.computed && node.key.type !== 'PrivateIdentifier'
    ? node.key
    : undefined;
}

function nameOf(key: Node): string {
  return key.type === 'Literal' ? String(key.value) : key.type === 'Identifier' ? key.name : '';
}

/** Whether two templates run the same code and print the same text, after `normalize` has had each piece of that. */
export function isSameProgram(a: ParsedTemplate, b: ParsedTemplate, normalize = (text: string) => text): boolean {
  const outline = ({ script }: ParsedTemplate): string =>
    outlineOf(script.tree.program, (node) => {
      const token = script.markup.get(node);
      if (token?.kind !== 'text') return token?.kind;
      const text = normalize(token.text);
      return text && JSON.stringify(text);
    });
  return a === b || outline(a) === outline(b);
}
