import path from 'node:path';
import { ANY_PART, type Reference } from '../reference.js';
import type { Graph, Usage } from '../names/graph.js';
import type { ViewFile } from '../views/view-file.js';

/** A call that may reach views which its source does not name. */
export interface ComputedCall {
  reference: Reference;
  /** The view that it stands in. */
  from: ViewFile | undefined;
  /** How likely it is to reach a view. Undefined if it cannot. */
  chance(view: ViewFile, usage: Usage): 'likely' | 'remote' | undefined;
}

/** Finds the calls whose names are computed, in views and in classes. */
export function findComputedCalls({ views, owners }: Graph): ComputedCall[] {
  const calls: ComputedCall[] = [];
  for (const from of views.keys()) {
    const folder = path.basename(path.dirname(from.source.file));
    for (const reference of from.references.values())
      calls.push(...describe(reference, from, (view) => isIn(view, folder)));
  }
  for (const owner of owners) {
    for (const reference of owner.class?.references ?? []) {
      const isNear = (view: ViewFile, usage: Usage): boolean =>
        owner.kind === 'widget'
          ? usage.owners.has(owner)
          : isIn(view, owner.type.id) ||
            [...usage.edges.values()].some((edge) => edge.reference?.source === reference.source);
      calls.push(...describe(reference, undefined, isNear));
    }
  }
  return calls;
}

function describe(
  reference: Reference,
  from: ViewFile | undefined,
  isNear: (view: ViewFile, usage: Usage) => boolean,
): ComputedCall[] {
  const calls = (reference.patterns ?? []).map((pattern): ComputedCall => {
    const matches = matcherOf(pattern);
    const chance: ComputedCall['chance'] = (view, usage) => {
      if (!matches(view)) return undefined;
      if (reference.kind === 'widget') return isClasslessWidget(usage) ? 'likely' : undefined;
      if (pattern.includes('/') || !pattern.includes(ANY_PART) || isNear(view, usage)) return 'likely';
      return pattern.startsWith(ANY_PART) ? 'remote' : undefined;
    };
    return { reference, from, chance };
  });
  // The widget decides what such a view is passed.
  const byWidget = (reference.viewProps ?? []).map(({ text }): ComputedCall => {
    const matches = matcherOf(text);
    return {
      reference: { kind: 'include', source: reference.source, names: [], data: { keys: [], open: true } },
      from: undefined,
      chance: (view) => (matches(view) ? 'likely' : undefined),
    };
  });
  return [...calls, ...byWidget];
}

export function isClasslessWidget({ edges }: Usage): boolean {
  return [...edges.values()].some(({ reference }) => reference?.kind === 'widget');
}

function isIn({ source }: ViewFile, folder: string): boolean {
  return `/${source.shownAs.replaceAll('\\', '/')}`.includes(`/${folder}/`);
}

/** Goes by the end of a view's path, since where a name starts depends on the theme and the module. */
function matcherOf(pattern: string): (view: ViewFile) => boolean {
  const withoutEnding = (name: string): string => name.replace(/\.(?:eta|ejs)$/, '');
  const [first, ...rest] = withoutEnding(`/${pattern.replace(/^(?:\.{0,2}\/|@[^/]*\/)+/, '')}`).split(ANY_PART);
  return ({ source }) => {
    const name = withoutEnding(source.file.replaceAll('\\', '/'));
    let at = 0;
    for (const piece of [first!, ...rest].slice(0, -1)) {
      at = name.indexOf(piece, at);
      if (at === -1) return false;
      at += piece.length;
    }
    return name.slice(at).endsWith(rest.at(-1) ?? first!);
  };
}
