import * as acorn from 'acorn';
import { type Node, SyntaxTree } from '../compiler/syntax-tree.js';

export interface References {
  /** Relative paths, decoded and without their query or fragment. */
  paths: string[];
  isModule: boolean;
}

// Comments and strings are matched too, so that nothing inside them is taken for a reference.
const CSS_TOKENS =
  /\/\*[^]*?(?:\*\/|$)|url\(\s*([^\s"')]+)|(url\(\s*|@import\s*|image-set\(\s*|\dx\s*,\s*)?(?:"((?:[^"\\\n]|\\.)*)"|'((?:[^'\\\n]|\\.)*)')/gi;

/** The files that a stylesheet or a script needs beside it. */
export function findReferences(file: string, text: string): References {
  const { urls, isModule } = file.endsWith('.css') ? { urls: inStylesheet(text), isModule: false } : inScript(text);
  const relative = urls.filter((url) => !/^(?:[a-z][a-z\d+.-]*:|[/#?]|$)/i.test(url));
  return { paths: relative.map((url) => decode(url.replace(/[?#].*/s, ''))), isModule };
}

function inStylesheet(css: string): string[] {
  return Array.from(css.matchAll(CSS_TOKENS), ([, bare, lead, double, single]) => {
    return (bare ?? (lead && (double ?? single)) ?? '').replace(/\\([^\da-f])/gi, '$1');
  });
}

function inScript(code: string): { urls: string[]; isModule: boolean } {
  const program = /\b(?:import|export)\b/.test(code) ? (parse(code, 'module') ?? parse(code, 'script')) : undefined;
  const nodes = program === undefined ? [] : new SyntaxTree(program).nodes;
  const isModule = nodes.some((node) => /^(?:Import|Export)\w*Declaration$/.test(node.type) || isImportMeta(node));
  return { urls: nodes.flatMap(urlIn), isModule };
}

function parse(code: string, sourceType: 'module' | 'script'): acorn.Program | undefined {
  try {
    return acorn.parse(code, { ecmaVersion: 'latest', sourceType });
  } catch {
    // The browser will say what is wrong with it, and better.
    return undefined;
  }
}

function urlIn(node: Node): string[] {
  // A specifier that does not start with a dot is for an import map to resolve.
  if ('source' in node) return literalText(node.source).filter((specifier) => specifier.startsWith('.'));
  if (node.type !== 'NewExpression') return [];
  const [url, base] = node.arguments;
  return base?.type === 'MemberExpression' && isImportMeta(base.object) ? literalText(url) : [];
}

function isImportMeta(node: Node): boolean {
  return node.type === 'MetaProperty' && node.meta.name === 'import';
}

function literalText(node: Node | null | undefined): string[] {
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0) return [node.quasis[0]?.value.cooked ?? ''];
  return node?.type === 'Literal' && typeof node.value === 'string' ? [node.value] : [];
}

function decode(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}
