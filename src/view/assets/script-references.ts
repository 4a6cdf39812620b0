import * as acorn from 'acorn';
import { memberName, type Node, SyntaxTree } from '../compiler/syntax/syntax-tree.js';

/** What an `import`, or an `export` with a source, takes from a module. */
export interface Imports {
  names: string[];
  /** Where `* as name` is written, and the name. */
  namespace?: { start: number; end: number; name: string };
  exportsAll: boolean;
  isDynamic: boolean;
  /** As in `with { type: 'json' }`, which asks the browser for the file as it is. */
  hasAttributes: boolean;
}

/** A read of `process.env.NAME`. */
export interface EnvironmentRead {
  name: string;
  start: number;
  end: number;
}

interface Literal {
  url: string;
  start: number;
  end: number;
  role?: 'bare';
  imports?: Imports;
}

interface Scan {
  literals: Literal[];
  isModule: boolean;
  isBarrel: boolean;
  environment: EnvironmentRead[];
}

const IS_URL = /^(?!node:|require:)(?:[a-z][a-z\d+.-]*:|\/|$)/i;

/** The literals with which a script names other files, what it reads of the environment, and whether it is a module. */
export function scanScript(code: string): Scan {
  const mayMatter = /\b(?:import|export|process\.env)\b/.test(code);
  const program = mayMatter ? (parse(code, 'module') ?? parse(code, 'script')) : undefined;
  const tree = program && new SyntaxTree(program);
  const nodes = tree?.nodes ?? [];
  const isModule = nodes.some((node) => /^(?:Import|Export)\w*Declaration$/.test(node.type) || isImportMeta(node));
  const environment = code.includes('process.env') ? nodes.flatMap((node) => environmentRead(node, tree!)) : [];
  return {
    literals: nodes.flatMap((node) => literalsIn(node, code)),
    isModule,
    isBarrel:
      isModule && program!.body.every((node) => node.type.startsWith('Export') && 'source' in node && node.source),
    environment: environment.sort((a, b) => a.start - b.start),
  };
}

function environmentRead(node: Node, tree: SyntaxTree): EnvironmentRead[] {
  if (node.type !== 'MemberExpression' || node.object.type !== 'MemberExpression') return [];
  const { object } = node.object;
  if (object.type !== 'Identifier' || object.name !== 'process' || memberName(node.object) !== 'env') return [];
  const name = memberName(node);
  const parent = tree.parent(node);
  const isWritten = parent.type === 'AssignmentExpression' && parent.left === node;
  return name === undefined || isWritten ? [] : [{ name, start: node.start, end: node.end }];
}

export function parse(code: string, sourceType: 'module' | 'script'): acorn.Program | undefined {
  try {
    return acorn.parse(code, { ecmaVersion: 'latest', sourceType });
  } catch {
    // The browser will say what is wrong with it, and better.
    return undefined;
  }
}

function literalsIn(node: Node, code: string): Literal[] {
  if ('source' in node) {
    return literal(node.source)
      .filter(({ url }) => !IS_URL.test(url))
      .map((each) => ({
        ...each,
        role: each.url.startsWith('.') ? undefined : 'bare',
        imports: importsOf(node, code),
      }));
  }
  if (node.type === 'CallExpression') return isMeta(node.callee, 'resolve') ? specifier(node.arguments[0]) : [];
  return node.type === 'NewExpression' && isMeta(node.arguments[1], 'url') ? literal(node.arguments[0]) : [];
}

function importsOf(node: Extract<Node, { source?: unknown }>, code: string): Imports {
  const specifiers: Node[] = 'specifiers' in node ? node.specifiers : [];
  const all = specifiers.find((each) => each.type === 'ImportNamespaceSpecifier');
  const isAll = node.type === 'ExportAllDeclaration';
  const name = all?.local ?? (isAll ? node.exported : undefined);
  return {
    names: specifiers.flatMap((each) => {
      if (each.type === 'ImportDefaultSpecifier') return 'default';
      const taken = each.type === 'ImportSpecifier' ? each.imported : each.type === 'ExportSpecifier' && each.local;
      return taken ? String(taken.type === 'Identifier' ? taken.name : taken.value) : [];
    }),
    namespace: name
      ? { start: all?.start ?? code.indexOf('*', node.start), end: name.end, name: code.slice(name.start, name.end) }
      : undefined,
    exportsAll: isAll && !name,
    isDynamic: node.type === 'ImportExpression',
    hasAttributes: node.type === 'ImportExpression' ? node.options != null : node.attributes.length > 0,
  };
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
