import { parse } from 'acorn';
import { handlersOf } from '../../core/events.js';
import { isFunction, memberName, type Node, SyntaxTree } from '../../view/compiler/syntax/syntax-tree.js';
import type { OpenSite } from './load.js';
import { keyOf } from './views/references.js';

const EVENT = 'beforeRender';

/** Some names, or undefined for any name at all. */
type Added = string[] | undefined;

/** The names that the site's handlers of `beforeRender` may give to a view. Undefined if their code does not tell. */
export function namesAddedByEvents({ site, config }: OpenSite): Added {
  const attached = handlersOf(site.app, EVENT).map((handler) => {
    const tree = treeOf(handler);
    return tree && addedBy(tree.nodes.find(isFunction), tree);
  });
  // The check does not run `bootstrap`, so the handlers that it attaches are found in its code.
  const starters = [config.bootstrap ?? []].flat().filter((item) => typeof item === 'function');
  return united([...attached, ...starters.filter((item) => String(item).includes(EVENT)).map(addedByStarter)]);
}

function addedByStarter(starter: unknown): Added {
  const tree = treeOf(starter);
  const mentions = tree?.nodes.filter((node) => spelling(node) === EVENT) ?? [];
  if (mentions.length === 0) return undefined;
  return united(mentions.map((node) => addedBy(tree!.receiverOf(node)?.arguments[1], tree!)));
}

function addedBy(handler: Node | undefined, tree: SyntaxTree): Added {
  if (handler === undefined || !isFunction(handler)) return undefined;
  const usesOf = ({ name }: { name: string }): Node[] =>
    tree.nodes.filter((node) => isWithin(node, handler.body) && isVariable(node, name, tree));
  const [event] = handler.params;
  if (usesOf({ name: 'arguments' }).length > 0) return undefined;
  if (event === undefined) return [];
  if (event.type === 'Identifier') {
    return united(
      usesOf(event).map((use) => {
        const member = tree.parent(use);
        if (memberName(member) === undefined) return undefined;
        return memberName(member) === 'data' ? addedThrough(member, tree) : [];
      }),
    );
  }
  if (event.type !== 'ObjectPattern') return undefined;
  return united(
    event.properties.map((property) => {
      if (property.type !== 'Property' || property.computed) return undefined;
      if (keyOf(property) !== 'data') return [];
      const { value } = property;
      return value.type === 'Identifier' ? united(usesOf(value).map((use) => addedThrough(use, tree))) : undefined;
    }),
  );
}

/** What one use of the event's `data` adds to it. */
function addedThrough(data: Node, tree: SyntaxTree): Added {
  const member = tree.parent(data);
  const name = memberName(member);
  if (name === undefined) return undefined;
  const user = tree.parent(member);
  return /^(?:Assignment|Update)Expression$|^Property$|Pattern$/.test(user.type) ? [name] : [];
}

/** Undefined for a bound function, whose code cannot be seen. */
function treeOf(fn: unknown): SyntaxTree | undefined {
  // A method's code parses only inside an object.
  for (const code of [`(${String(fn)})`, `({${String(fn)}})`]) {
    try {
      return new SyntaxTree(parse(code, { ecmaVersion: 'latest', sourceType: 'module' }));
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  return undefined;
}

function spelling(node: Node): unknown {
  if (node.type === 'TemplateElement') return node.value.raw;
  return node.type === 'Literal' ? node.value : node.type === 'Identifier' ? node.name : undefined;
}

function isWithin(node: Node, outer: Node): boolean {
  return outer.start <= node.start && node.end <= outer.end;
}

function isVariable(node: Node, name: string, tree: SyntaxTree): boolean {
  const parent = tree.parent(node);
  const isMember = parent.type === 'MemberExpression' && parent.property === node && !parent.computed;
  return node.type === 'Identifier' && node.name === name && !isMember;
}

function united(all: Added[]): Added {
  return all.includes(undefined) ? undefined : (all as string[][]).flat();
}
