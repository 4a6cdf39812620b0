import type { MarkupFunctions } from './markup-functions.js';
import type { Names } from './scope.js';
import type { Script } from '../syntax/script.js';
import { memberName, type Node } from '../syntax/syntax-tree.js';

const CONTINUES = /^(?:then|catch|finally)$/;

/**
 * The functions that call a directive or use `$page` once a promise has settled. Each is given a place while the code
 * still runs in order, so that ids do not follow the order in which the promises settle.
 */
export class Callbacks {
  /** Functions, or their names, that are handed to `then` and its like. */
  readonly handlers = new Set<Node>();
  /** Async functions that hold no markup. One that does is waited for, and keeps its caller's place. */
  readonly tasks = new Set<Node>();

  constructor({ tree }: Script, names: Names, functions: MarkupFunctions) {
    const users = [...names.directives.keys()];
    for (const node of names.free.keys()) if (node.type === 'Identifier' && node.name === '$page') users.push(node);
    const seen = new Set<Node>();
    // The list grows as it is read: whoever holds or names such a function is one too.
    for (const user of users) {
      const fn = tree.enclosingFunction(user);
      if (fn === undefined || seen.has(fn) || functions.has(fn)) continue;
      seen.add(fn);
      if (fn.async && !fn.generator) this.tasks.add(fn);
      for (const use of names.usesOf(fn) ?? [fn]) {
        const receiver = tree.receiverOf(use);
        if (receiver !== undefined && CONTINUES.test(memberName(receiver.callee) ?? '')) this.handlers.add(use);
        users.push(use);
      }
    }
  }
}
