import { canMatchSlash, isAtom, type Node } from './syntax.js';

/** In a shape: one or more characters within a segment. */
export const SOME = '\x00';
/** In a shape: any text, even none, and across segments. */
export const ANY = '\x01';

const MOST_SHAPES = 64;

/**
 * Outlines of what an expression matches, as fixed text and wildcards: `(post|page)/\d+` has the shapes `post/SOME`
 * and `page/SOME`. Every text that matches fits one of them, which is all that an index needs.
 */
export function shapesOf(node: Node): string[] {
  if (node.type === 'Character' && node.value > 1) return [String.fromCodePoint(node.value)];
  if (node.type === 'Assertion') return [''];
  if (isAtom(node) || node.type === 'Backreference') return wildcardFor(node, false);
  if (node.type === 'Alternative') return joinShapes(node.elements.map(shapesOf));
  if (node.type !== 'Quantifier') return [...new Set(node.alternatives.flatMap(shapesOf))];
  const once = shapesOf(node.element);
  if (node.max > 1) return wildcardFor(node, node.min === 0 || once.includes(''));
  return node.min === 0 ? ['', ...once] : once;
}

function wildcardFor(node: Node, mayBeEmpty: boolean): string[] {
  if (canMatchSlash(node)) return [ANY];
  return mayBeEmpty ? ['', SOME] : [SOME];
}

/** The shapes of some parts in a row. A part whose choices would multiply them too far becomes a wildcard. */
export function joinShapes(parts: string[][]): string[] {
  let shapes = [''];
  for (const part of parts) {
    const tooMany = part.length > 1 && shapes.length > 1 && shapes.length * part.length > MOST_SHAPES;
    const crosses = part.some((shape) => shape === '' || shape.includes('/') || shape.includes(ANY));
    const choices = tooMany ? [crosses ? ANY : SOME] : part;
    shapes = shapes.flatMap((shape) => choices.map((choice) => shape + choice));
  }
  return [...new Set(shapes)];
}

export function isFixed(shape: string): boolean {
  return !shape.includes(SOME) && !shape.includes(ANY);
}
