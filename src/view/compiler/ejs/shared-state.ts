import { errors as compilerErrors } from '../errors.js';
import type { Script } from '../syntax/script.js';
import { memberName, type Node, type SyntaxTree } from '../syntax/syntax-tree.js';
import { errors } from './errors.js';

/** Refuses the sloppy code that could reach the global object: a write to `this`, and `with`, which hides what a name is. */
export function refuseSharedState(script: Script): void {
  const { tree } = script;
  for (const node of tree.nodes) {
    if (node.type === 'WithStatement') {
      const problem = 'A view cannot use "with". Name the fields that it needs: const { title } = post';
      throw script.blame(compilerErrors.MULLION_SYNTAX(problem), node);
    }
    if (node.type !== 'ThisExpression' || !isWrittenTo(node, tree) || hasOwnThis(node, tree)) continue;
    const parent = tree.parent(node);
    const name = memberName(parent);
    const target = name === undefined ? 'locals[name]' : `locals.${name}`;
    const replacement = parent.type === 'CallExpression' ? 'Object.assign(locals, …)' : `${target} = …`;
    throw script.blame(errors.MULLION_EJS_THIS(replacement), node);
  }
}

/** Whether code sets or deletes a member of the object that a node gives. */
export function isWrittenTo(object: Node, tree: SyntaxTree): boolean {
  const member = tree.parent(object);
  if (member.type === 'CallExpression') return memberName(member.callee) === 'assign' && member.arguments[0] === object;
  if (member.type !== 'MemberExpression' || member.object !== object) return false;
  const user = tree.parent(member);
  switch (user.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return user.left === member;
    case 'UnaryExpression':
      return user.operator === 'delete';
    case 'Property':
      return user.value === member && tree.parent(user).type === 'ObjectPattern';
    default:
      return /^(?:UpdateExpression|ArrayPattern|RestElement)$/.test(user.type);
  }
}

/** A method and a constructor have. An arrow function has not, nor has a callback that no object is passed with. */
function hasOwnThis(node: Node, tree: SyntaxTree): boolean {
  for (let up = tree.parent(node); up !== tree.program; up = tree.parent(up)) {
    if (up.type === 'ClassBody' || up.type === 'FunctionDeclaration') return true;
    if (up.type === 'FunctionExpression') return tree.receiverOf(up)?.arguments.at(-1) !== up;
  }
  return false;
}
