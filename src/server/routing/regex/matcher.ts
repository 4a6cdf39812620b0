import type { AST } from '@eslint-community/regexpp';
import { LinearMatcher } from './linear-matcher.js';
import { canMatchSlash, isAtom, isSlash, type Node } from './syntax.js';

export interface Matcher {
  /** Matches the whole text. As with a RegExp, the captures start at index 1. */
  exec(text: string): readonly (string | undefined)[] | null;
}

/** The native engine where it cannot backtrack far, and otherwise one whose time is linear in the text. */
export function createMatcher(regex: AST.Pattern, caseSensitive: boolean): Matcher {
  const flags = caseSensitive ? 'u' : 'iu';
  return backtracksLittle(regex) ? new RegExp(`^(?:${regex.raw})$`, flags) : new LinearMatcher(regex, flags);
}

/** True when no segment has two loops, only one loop crosses segments, and each repeats a single character. */
function backtracksLittle(regex: AST.Pattern): boolean {
  let risky = false;
  let crossing = 0;

  /** The number of loops in the segment after `node`, given the number before it. */
  function walk(node: Node, loops: number): number {
    if (isSlash(node)) return 0;
    if (isAtom(node) || node.type === 'Assertion' || node.type === 'Backreference') return loops;
    if (node.type === 'Alternative') return node.elements.reduce((count, element) => walk(element, count), loops);
    if (node.type !== 'Quantifier') return Math.max(...node.alternatives.map((choice) => walk(choice, loops)));
    if (node.max <= 1) return Math.max(loops, walk(node.element, loops));
    risky ||= !isAtom(node.element);
    if (node.min === node.max) return loops;
    risky ||= loops > 0 || (canMatchSlash(node) && ++crossing > 1);
    return loops + 1;
  }

  walk(regex, 0);
  return !risky;
}
