import { isFunction, type Node, type SyntaxTree } from '../syntax/syntax-tree.js';

/** These never run a template, and so never write to the output. A function that `$t` is given runs as a body. */
const HARMLESS = new Set(['$asset', '$attrs', '$format', '$html', '$part', '$t', '$url']);

/** Whether a program does no more than read values, branch, loop and print. */
export function onlyPrints({ nodes }: SyntaxTree): boolean {
  return nodes.every((node) => {
    if (node.type === 'CallExpression' || node.type === 'NewExpression') return isHarmless(node.callee);
    if (node.type === 'TaggedTemplateExpression') return isHarmless(node.tag);
    if (node.type === 'Identifier') return node.name !== '$page';
    return !isFunction(node) && node.type !== 'TryStatement';
  });
}

function isHarmless(callee: Node): boolean {
  const root = callee.type === 'MemberExpression' ? callee.object : callee;
  return root.type === 'Identifier' && HARMLESS.has(root.name);
}
