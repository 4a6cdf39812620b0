import type { CallExpression } from 'acorn';
import type { Names } from '../../../view/compiler/analysis/scope.js';
import type { Script } from '../../../view/compiler/syntax/script.js';
import { memberName, type Node, type SyntaxTree } from '../../../view/compiler/syntax/syntax-tree.js';
import type { Source } from '../../../view/compiler/source.js';
import { ANY_PART, type Literal, NO_DATA, type Passed, type Reference } from '../reference.js';

export const KINDS = new Map<string, Reference['kind']>([
  ['include', 'include'],
  ['partial', 'include'],
  ['includeAsync', 'include'],
  ['this.renderPartial', 'include'],
  ['layout', 'layout'],
  ['widget', 'widget'],
  ['beginWidget', 'widget'],
  ['dynamic', 'widget'],
  ['this.widget', 'widget'],
  ['this.beginWidget', 'widget'],
  ['this.render', 'render'],
  ['$url', 'route'],
  ['$asset', 'asset'],
  ['$page.registerBundle', 'bundle'],
  ['$page.registerEntry', 'entry'],
]);

/** The calls in a template that name a view, a widget, a route or an asset. */
export function findReferences(script: Script, names: Names, source: Source): Map<CallExpression, Reference> {
  const references = new Map<CallExpression, Reference>();
  for (const node of script.tree.nodes) {
    if (node.type !== 'CallExpression') continue;
    const kind = KINDS.get(names.directives.get(node)?.name ?? engineName(node.callee, names));
    // In a `.eta` view, a directive of that name is the site's own.
    if (kind === undefined || (script.dialect !== 'ejs' && names.directives.get(node)?.name === 'partial')) continue;
    const [name, data] = node.arguments;
    references.set(node, {
      kind,
      source,
      names: literalsIn(name, script),
      patterns: /^(?:include|layout|render|widget)$/.test(kind) ? patternsIn(name, script) : [],
      viewProps:
        kind === 'widget' ? ['view', 'itemView'].flatMap((prop) => literalsIn(propOf(data, prop), script)) : [],
      data: passedIn(data, script),
      skins: literalsIn(propOf(data, 'skin'), script),
      parts: passedIn(propOf(data, 'parts'), script).keys,
      isTag: script.isGenerated(node),
      isTried: isTried(node, script.tree),
    });
  }
  return references;
}

/** How a callee is spelt, if it starts with `this` or a `$` name. */
export function engineName(node: Node, names: Names): string {
  if (node.type === 'MemberExpression') return `${engineName(node.object, names)}.${memberName(node)}`;
  if (node.type === 'ThisExpression') return 'this';
  return node.type === 'Identifier' && node.name.startsWith('$') && names.free.has(node) ? node.name : '';
}

/** The strings that an expression spells out, through `?:`, `??` and `||`. */
export function literalsIn(node: Node | undefined, script: Script): Literal[] {
  if (node?.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].flatMap((arm) => literalsIn(arm, script));
  if (node?.type === 'LogicalExpression') return literalsIn(node.right, script);
  const isPlain = node?.type === 'TemplateLiteral' && node.expressions.length === 0;
  const text = isPlain ? node.quasis[0]!.value.cooked : node?.type === 'Literal' ? node.value : undefined;
  return typeof text === 'string' ? [{ text, at: script.sourceOffset(node!.start) }] : [];
}

/** The ways in which a name can turn out, apart from those that `literalsIn` gives. */
function patternsIn(node: Node | undefined, script: Script): string[] {
  if (node === undefined || node.type === 'Literal') return [];
  if (node.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].flatMap((arm) => patternsIn(arm, script));
  if (node.type === 'LogicalExpression') return [patternOf(node.left), ...patternsIn(node.right, script)];
  return literalsIn(node, script).length > 0 ? [] : [patternOf(node)];
}

function patternOf(node: Node): string {
  if (node.type === 'TemplateLiteral') return node.quasis.map(({ value }) => value.cooked).join(ANY_PART);
  if (node.type === 'BinaryExpression' && node.operator === '+') return patternOf(node.left) + patternOf(node.right);
  return node.type === 'Literal' ? String(node.value) : ANY_PART;
}

export function passedIn(node: Node | undefined, script: Script): Passed {
  if (node === undefined) return NO_DATA;
  const span = node.type === 'SpreadElement' ? undefined : ([node.start, node.end] as const);
  if (node.type !== 'ObjectExpression') return { keys: [], open: true, span };
  const keys = node.properties.flatMap((property) => {
    const text = keyOf(property);
    return text === undefined ? [] : [{ text, at: script.sourceOffset(property.start) }];
  });
  return { keys, open: keys.length < node.properties.length, span };
}

function propOf(props: Node | undefined, name: string): Node | undefined {
  const prop = props?.type === 'ObjectExpression' ? props.properties.find((each) => keyOf(each) === name) : undefined;
  return prop?.type === 'Property' ? prop.value : undefined;
}

export function keyOf(property: Node): string | undefined {
  if (property.type !== 'Property') return undefined;
  const { key, computed } = property;
  return key.type === 'Literal' ? String(key.value) : key.type === 'Identifier' && !computed ? key.name : undefined;
}

function isTried(node: Node, tree: SyntaxTree): boolean {
  const parent = tree.parent(node);
  if (parent === tree.program) return false;
  return (parent.type === 'TryStatement' && parent.block === node && parent.handler != null) || isTried(parent, tree);
}
