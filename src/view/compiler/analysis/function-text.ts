import { errors } from '../errors.js';
import type { Names } from './scope.js';
import type { Script } from '../syntax/script.js';
import { isFunction, memberName, type Node } from '../syntax/syntax-tree.js';

/**
 * Notes each function of a template that is turned into a string. If it holds markup or reads data, its text is compiled
 * code, which means nothing in a page.
 */
export function checkFunctionsAsText(script: Script, names: Names): void {
  const { tree, markup } = script;
  const becomesText = (node: Node): boolean => {
    const parent = tree.parent(node);
    const callee = tree.receiverOf(node)?.callee;
    if (callee?.type === 'Identifier') return callee.name === 'String';
    if (callee !== undefined) return /^register(?:Js|Css)$/.test(memberName(callee) ?? '');
    if (parent.type === 'AssignmentExpression') return markup.has(tree.parent(parent));
    if (parent.type === 'TemplateLiteral') return tree.parent(parent).type !== 'TaggedTemplateExpression';
    return parent.type === 'BinaryExpression' ? parent.operator === '+' : memberName(parent) === 'toString';
  };
  for (const fn of tree.nodes.filter(isFunction)) {
    const uses = [fn, ...(names.usesOf(fn) ?? [])].filter(becomesText);
    const isInside = ({ start }: Node): boolean => start > fn.start && start < fn.end;
    if (uses.length === 0 || ![...markup.keys(), ...names.free.keys(), ...names.directives.keys()].some(isInside))
      continue;
    for (const use of uses) script.note(errors.MULLION_FUNCTION_AS_TEXT(), use);
  }
}
