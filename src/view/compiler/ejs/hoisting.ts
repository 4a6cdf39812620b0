import type { Reference } from 'eslint-scope';
import type { Script } from '../syntax/script.js';

/**
 * In sloppy code, a function that is declared in a block can be called after that block. One that holds markup is left
 * out, since its calls there would escape the check of their context.
 */
export function notHoisted({ tree, markup }: Script): (use: Reference) => boolean {
  const names = new Set<string>();
  const inBlocks = tree.nodes.filter(
    (node) =>
      node.type === 'FunctionDeclaration' && tree.parent(node) !== tree.program && !tree.enclosingFunction(node),
  );
  const holders = new Set<unknown>();
  for (const statement of inBlocks.length === 0 ? [] : markup.keys())
    for (let fn = tree.enclosingFunction(statement); fn !== undefined; fn = tree.enclosingFunction(fn)) holders.add(fn);
  for (const fn of inBlocks)
    if (fn.type === 'FunctionDeclaration' && fn.id && !fn.async && !fn.generator && !holders.has(fn))
      names.add(fn.id.name);
  return (use) => use.isWrite() || !names.has(use.identifier.name);
}
