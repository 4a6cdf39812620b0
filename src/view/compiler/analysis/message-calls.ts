import { memberName, type Node, type SyntaxTree } from '../syntax/syntax-tree.js';

/** The arguments of `$t`, `this.t` and `this.context.t` that may be a message's parameters. */
export function findMessageParams({ nodes }: SyntaxTree): Node[] {
  return nodes.flatMap((node) =>
    node.type === 'CallExpression' && isTranslate(node.callee)
      ? node.arguments.slice(1).filter(({ type }) => !/Literal$|^Spread/.test(type))
      : [],
  );
}

/** The functions that are written out among such parameters. */
export function findTagFunctions(tree: SyntaxTree): Node[] {
  return findMessageParams(tree)
    .flatMap((params) => (params.type === 'ObjectExpression' ? params.properties : []))
    .flatMap((each) => (each.type === 'Property' && each.kind === 'init' ? each.value : []))
    .filter(({ type }) => type.endsWith('FunctionExpression'));
}

/** The calls with parameters whose result is joined to a string, or has a string's member read. */
export function findMessagesAsStrings(tree: SyntaxTree): Node[] {
  const wantsString = (user: Node): boolean =>
    user.type === 'TemplateLiteral'
      ? tree.parent(user).type !== 'TaggedTemplateExpression'
      : user.type === 'BinaryExpression' || (memberName(user) ?? '') in String.prototype;
  return [...new Set(findMessageParams(tree).map((params) => tree.parent(params)))].filter((call) =>
    wantsString(tree.parent(call)),
  );
}

function isTranslate(callee: Node): boolean {
  if (callee.type !== 'MemberExpression') return callee.type === 'Identifier' && callee.name === '$t';
  const { object } = callee;
  const owner = object.type === 'MemberExpression' && memberName(object) === 'context' ? object.object : object;
  return memberName(callee) === 't' && owner.type === 'ThisExpression';
}
