import * as acorn from 'acorn';
import { type Node, SyntaxTree } from '../compiler/syntax/syntax-tree.js';

interface Literal {
  url: string;
  start: number;
  end: number;
}

/** The literals with which a script names other files, and whether it is a module. */
export function scanScript(code: string): { literals: Literal[]; isModule: boolean } {
  const program = /\b(?:import|export)\b/.test(code) ? (parse(code, 'module') ?? parse(code, 'script')) : undefined;
  const nodes = program === undefined ? [] : new SyntaxTree(program).nodes;
  const isModule = nodes.some((node) => /^(?:Import|Export)\w*Declaration$/.test(node.type) || isImportMeta(node));
  return { literals: nodes.flatMap(literalsIn), isModule };
}

function parse(code: string, sourceType: 'module' | 'script'): acorn.Program | undefined {
  try {
    return acorn.parse(code, { ecmaVersion: 'latest', sourceType });
  } catch {
    // The browser will say what is wrong with it, and better.
    return undefined;
  }
}

function literalsIn(node: Node): Literal[] {
  if ('source' in node) return specifier(node.source);
  if (node.type === 'CallExpression') return isMeta(node.callee, 'resolve') ? specifier(node.arguments[0]) : [];
  return node.type === 'NewExpression' && isMeta(node.arguments[1], 'url') ? literal(node.arguments[0]) : [];
}

function isImportMeta(node: Node): boolean {
  return node.type === 'MetaProperty' && node.meta.name === 'import';
}

function isMeta(node: Node | undefined, property: string): boolean {
  if (node?.type !== 'MemberExpression' || !isImportMeta(node.object)) return false;
  return node.property.type === 'Identifier' && node.property.name === property;
}

/** A specifier that does not start with a dot is for an import map to resolve. */
function specifier(node: Node | null | undefined): Literal[] {
  return literal(node).filter(({ url }) => url.startsWith('.'));
}

function literal(node: Node | null | undefined): Literal[] {
  if (node == null) return [];
  const isPlainTemplate = node.type === 'TemplateLiteral' && node.expressions.length === 0;
  const url = isPlainTemplate ? node.quasis[0]?.value.cooked : node.type === 'Literal' && node.value;
  return typeof url === 'string' ? [{ url, start: node.start, end: node.end }] : [];
}
