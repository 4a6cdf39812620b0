import { nearest, suggest } from '../../core/suggest.js';
import type { DirectiveSite } from '../../view/compiler/analysis/scope.js';
import { errors as viewErrors } from '../../view/errors.js';
import { errors } from './errors.js';
import type { Findings } from './findings.js';
import type { Edge, Graph, Usage } from './names/graph.js';
import type { ViewFile } from './views/view-file.js';

/** The names that a view may be given. */
export interface Given {
  names: Set<string>;
  /** Whether there may be others. */
  open: boolean;
}

/** Follows the names of data from the calls to the views that they reach. */
export class DataFlow {
  /** What `.ejs` views assign to without declaring it, which any view of the page may then read. */
  readonly assigned: ReadonlySet<string>;
  private readonly given = new Map<ViewFile, Given>();

  constructor(private readonly graph: Graph) {
    this.assigned = new Set(
      [...graph.views.keys()].flatMap(({ script, names }) => (script.dialect === 'ejs' ? [...names.assigned] : [])),
    );
    for (const [view, { edges }] of graph.views) {
      const all = [...edges.values()];
      const names = new Set(all.flatMap(({ data, extra = [] }) => [...data.keys.map(({ text }) => text), ...extra]));
      for (const name of this.assigned) names.add(name);
      this.given.set(view, { names, open: view.reads.addsData || all.some(({ data, open }) => open || data.open) });
    }
    // Views may include each other, so this goes on until nothing more is inherited.
    const size = ({ names, open }: Given): number => names.size + Number(open);
    for (let grew = true; grew;) {
      grew = false;
      for (const [view, { edges }] of graph.views) {
        const given = this.givenTo(view);
        const before = size(given);
        for (const { from } of edges.values()) {
          if (from === undefined) continue;
          const inherited = this.heldBy(from);
          for (const name of inherited.names) given.names.add(name);
          given.open ||= inherited.open;
        }
        grew ||= size(given) > before;
      }
    }
  }

  /** What calls pass to a view, or it inherits. */
  givenTo(view: ViewFile): Given {
    return this.given.get(view)!;
  }

  /** Whether a directive that gives way may do so in a view, because the view is passed something of that name. */
  hides(view: ViewFile, { name, directive }: DirectiveSite): boolean {
    return (directive.givesWay === true || view.script.dialect === 'ejs') && this.heldBy(view).names.has(name);
  }

  /** The view whose `@param`s hold for one: itself, or one that it overrides. */
  declarerOf(view: ViewFile): ViewFile | undefined {
    return [view, ...this.graph.usage(view).originals].find((each) => each?.declaration.params.size);
  }

  /** What a view has, and so passes on. A declaration is taken at its word, however little is known of the callers. */
  private heldBy(view: ViewFile): Given {
    const { names, open } = this.givenTo(view);
    const declared = this.declarerOf(view)?.declaration.params.keys();
    return declared ? { names: new Set([...names, ...declared]), open: view.reads.addsData } : { names, open };
  }

  report(findings: Findings): void {
    for (const [view, usage] of this.graph.views) {
      const isOverride = usage.originals.size > 0 && ![view, undefined].some((each) => usage.originals.has(each));
      if (isOverride) this.checkOverride(view, usage, findings);
      else for (const edge of usage.edges.values()) this.checkCall(view, usage, edge, findings);
      this.checkReads(view, usage, isOverride, findings);
    }
  }

  private checkCall(
    view: ViewFile,
    usage: Usage,
    { reference, data, from, extra = [], open }: Edge,
    findings: Findings,
  ): void {
    const inherited = from && this.heldBy(from);
    if (reference === undefined || open || data.open || inherited?.open || view.declaration.params.size === 0) return;
    const keys = data.keys.map(({ text }) => text);
    const passed = new Set([...keys, ...extra, ...(inherited?.names ?? []), ...localsOf(usage)]);
    for (const [name, { optional }] of view.declaration.params) {
      if (optional || passed.has(name) || name.startsWith('$')) continue;
      const slip = nearest(
        name,
        keys.filter((key) => !view.declaration.params.has(key)),
      );
      const error = errors.MULLION_MISSING_DATA(view.source.shownAs, name, slip ? ` Is "${slip}" a slip for it?` : '');
      findings.error(error, reference.source, reference.names[0]!.at);
    }
  }

  private checkOverride(view: ViewFile, usage: Usage, findings: Findings): void {
    const originals = [...usage.originals] as ViewFile[];
    const original = originals.at(-1)!;
    const { names, open } = this.givenTo(view);
    if (view.reads.addsData || (open && original.declaration.params.size === 0)) return;
    const known = [...names, ...localsOf(usage), ...original.declaration.params.keys(), ...original.reads.needs.keys()];
    const { params } = view.declaration;
    const needs = [...view.reads.needs, ...params].filter(([name]) => !params.get(name)?.optional);
    for (const [name, { at }] of new Map<string, { at: number }>(needs)) {
      if (known.includes(name) || name.startsWith('$')) continue;
      const hint = nearest(name, known) === undefined ? '' : suggest(name, known);
      findings.error(errors.MULLION_OVERRIDE_NEEDS_DATA(name, original.source.shownAs, hint), view.source, at);
    }
  }

  private checkReads(view: ViewFile, usage: Usage, isOverride: boolean, findings: Findings): void {
    const { source, reads } = view;
    const params = this.declarerOf(view)?.declaration.params;
    const { names, open } = this.heldBy(view);
    const locals = localsOf(usage);
    const known = [...names, ...locals];
    const isWidgets = [...usage.owners].every((owner) => owner?.kind === 'widget');
    for (const [name, { at, isCertain }] of reads.needs) {
      if (params?.get(name)?.optional && !locals.includes(name) && !this.isAlwaysPassed(name, usage)) {
        findings.warn(errors.MULLION_OPTIONAL_DATA(name), source, at);
      }
      if (open || known.includes(name) || usage.originals.has(undefined)) continue;
      if (isOverride && (params !== view.declaration.params || !this.givenTo(view).open)) continue;
      const near = nearest(name, [...known, ...reads.locals]);
      const hint = near === undefined ? '' : suggest(name, [near]);
      if (params) findings.error(errors.MULLION_UNDECLARED_NAME(name, hint), source, at);
      // A read that is behind a condition may be for a caller that cannot be seen.
      else
        findings.add(
          isCertain || isWidgets ? 'error' : 'warning',
          viewErrors.MULLION_UNKNOWN_NAME(name, hint, view.names.dataName),
          source,
          at,
        );
    }
  }

  private isAlwaysPassed(name: string, { edges }: Usage): boolean {
    return [...edges.values()].every(({ data }) => data.keys.some(({ text }) => text === name));
  }
}

/** The names that a widget's view has without being passed them. */
export function localsOf({ owners }: Usage): string[] {
  return [...owners].flatMap((owner) => (owner?.kind === 'widget' ? [...owner.locals] : []));
}
