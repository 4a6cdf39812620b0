import { orNothing } from '../../../core/attempt.js';
import { layoutFolders } from '../../../layouts/layouts.js';
import { ejsCallOf, findFromEjs } from '../../../view/files/ejs-names.js';
import type { SearchPath } from '../../../view/files/search-path.js';
import type { ViewModule } from '../../../view/files/view-module.js';
import type { View } from '../../../view/files/view.js';
import { errors } from '../errors.js';
import type { Findings } from '../findings.js';
import { type Scene, scenesOf } from '../names/graph.js';
import { overridden } from '../names/look-ups.js';
import type { Listed } from '../names/trees.js';
import type { Reference } from '../reference.js';
import type { ViewFile, ViewFiles } from '../views/view-file.js';
import { type Demand, MustUse } from './must-use.js';
import { pathOf, Uses } from './uses.js';

/** What decides where the names in a view lead. */
interface Lookup {
  searchPath: SearchPath;
  module: ViewModule;
}

/** Holds each override to the `@mustUse` of every view that it hides. */
export class Contracts {
  private readonly read = new Map<ViewFile, { mustUse: MustUse; uses: Uses }>();
  /** One mistake is met in many themes and languages, and through many originals. */
  private readonly reported = new Set<string>();

  constructor(
    private readonly files: ViewFiles,
    private readonly findings: Findings,
  ) {}

  /** The scenes start with the plainest, so that a theme is blamed only for what fails in that theme alone. */
  check(templates: Listed[], scenes: Scene[], searchPathOf: (scene: Scene) => SearchPath): void {
    for (const { name, space, module } of templates) {
      for (const scene of scenesOf(space, scenes)) {
        const lookup = { searchPath: searchPathOf(scene), module };
        const winner = orNothing(() => lookup.searchPath.lookUp(`./${name}`, space.root, module));
        if (winner !== undefined) this.checkView(winner, lookup, scene);
      }
    }
  }

  private checkView(view: View, lookup: Lookup, scene: Scene): void {
    const own = this.about(view);
    if (own === undefined) return;
    const { source } = view.template;
    const originals = overridden(view);
    for (const [problem, at] of own.mustUse.problems) this.findings.error(problem, source, at);
    if (originals.length === 0) {
      for (const { choices, at } of this.unmet(view, own.mustUse.demands, lookup)) {
        // A theme's partial may be at fault, and that is reported where a contract of its own is broken.
        if (scene.theme === undefined) this.findings.warn(errors.MULLION_IDLE_CONTRACT(choices[0]!), source, at);
      }
    } else if (own.uses.handovers.some(({ reference }) => reference.names.some(({ text }) => text === '@parent'))) {
      this.checkView(originals[0]!, lookup, scene);
    } else {
      for (const original of originals.toReversed()) {
        const demands = this.about(original)?.mustUse.demands ?? [];
        for (const demand of this.unmet(view, demands, lookup)) this.report(view, original, demand, scene);
      }
    }
  }

  private unmet(view: View, demands: Demand[], lookup: Lookup): Demand[] {
    return demands.filter(({ choices }) => !choices.some((choice) => this.uses(view, choice, lookup, new Set())));
  }

  /** What cannot be seen gets the benefit of the doubt: a view with a computed name, or one that does not compile. */
  private uses(view: View, choice: string, lookup: Lookup, seen: Set<string>): boolean {
    if (seen.size === seen.add(view.template.source.file).size) return false;
    const { uses } = this.about(view) ?? {};
    if (uses === undefined || uses.has(choice)) return true;
    return uses.handovers.some(({ reference: { kind, names }, replaced }) => {
      if (replaced.includes(pathOf(choice)[0]!)) return false;
      const views = names.map(({ text }) => orNothing(() => find(kind, text, view, lookup)));
      return views.length === 0 || views.some((other) => other === undefined || this.uses(other, choice, lookup, seen));
    });
  }

  private report({ template: { source } }: View, original: View, { choices, reason }: Demand, { theme }: Scene): void {
    if (this.reported.size === this.reported.add(`${source.file}\n${choices[0]}`).size) return;
    const isThemes = theme?.folders.some((folder) => source.file.startsWith(folder)) ?? true;
    const { code, message } = errors.MULLION_MUST_USE(choices, original.template.source.shownAs, reason);
    const where = isThemes ? '' : `In the theme "${theme!.name}": `;
    // The site cannot mend a package's view, but its pages are broken all the same.
    this.findings.insist(
      this.findings.owns(source.file) ? 'error' : 'warning',
      { code, message: where + message },
      source,
      0,
    );
  }

  private about({ template }: View): { mustUse: MustUse; uses: Uses } | undefined {
    const file = this.files.of(template);
    if (file !== undefined && !this.read.has(file))
      this.read.set(file, { mustUse: new MustUse(file), uses: new Uses(file) });
    return file && this.read.get(file);
  }
}

function find(kind: Reference['kind'], name: string, caller: View, { searchPath, module }: Lookup): View | undefined {
  if (name === '@parent') return caller.parent;
  if (caller.template.isEjs && (kind === 'include' || kind === 'layout'))
    return findFromEjs(name, ejsCallOf(caller, kind, name), searchPath, module);
  const folders =
    kind === 'layout'
      ? layoutFolders(name, module, caller.folder)
      : [kind === 'render' ? caller.folder.space.root : caller.folder];
  return searchPath.lookUpIn(name, folders, module);
}
