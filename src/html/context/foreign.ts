import { words } from '../elements.js';

// The open elements that switch between HTML and foreign content are kept as a string, outermost first:
// "s" for <svg>, "m" for <math>, and "h" for an element inside them that holds HTML again.

const ROOTS = new Map([
  ['svg', 's'],
  ['math', 'm'],
]);
const HOLDS_HTML: Record<string, ReadonlySet<string>> = {
  s: words('foreignobject desc title'),
  m: words('mi mo mn ms mtext'),
};
/** HTML elements that end the foreign content round them. */
const BREAKS_OUT = words(`b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li
  listing menu meta nobr ol p pre ruby s small span strike strong sub sup table tt u ul var`);
/** A loop may seem to open any number. Escaping is safe for a script or a style on either side, so a limit does no harm. */
const DEEPEST = 4;

export function isForeign(open: string): boolean {
  return open !== '' && !open.endsWith('h');
}

export function afterStartTag(open: string, element: string, selfClosing: boolean): string {
  if (BREAKS_OUT.has(element)) return open.replace(/[sm]+$/, '');
  if (selfClosing || open.length >= DEEPEST) return open;
  return open + (ROOTS.get(element) ?? (HOLDS_HTML[open.slice(-1)]?.has(element) ? 'h' : ''));
}

export function afterEndTag(open: string, element: string): string {
  const root = ROOTS.get(element);
  if (root !== undefined) return open.includes(root) ? open.slice(0, open.lastIndexOf(root)) : open;
  return open.endsWith('h') && HOLDS_HTML[open.slice(-2, -1)]?.has(element) ? open.slice(0, -1) : open;
}
