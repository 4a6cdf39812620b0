import { orNothing } from '../../../core/attempt.js';
import type { Site } from '../../../server/application/site.js';
import type { Source } from '../../../view/compiler/source.js';
import type { Catalog } from '../../../view/files/catalog.js';
import type { Theme } from '../../../view/files/themes.js';
import { View } from '../../../view/files/view.js';
import type { Analysis } from '../../check/check.js';
import type { Owners, WidgetOwner } from '../../check/classes/owners.js';
import { Findings } from '../../check/findings.js';
import { readSource } from '../../check/load-failure.js';
import type { Scene, Visit } from '../../check/names/graph.js';
import { Walk } from '../../check/names/walk.js';
import type { Reference } from '../../check/reference.js';
import { type ViewFile, ViewFiles } from '../../check/views/view-file.js';
import type { KeptSite } from '../site/kept-site.js';

/** A site as one of its templates sees it: in the modules, and for the owners, that the checker reached it with. */
export class Surroundings {
  readonly site: Site;
  readonly owners: Owners;
  readonly catalog: Catalog;
  readonly analysis: Analysis;
  /** The site's usual theme comes first. Undefined stands for no theme. */
  readonly themes: (Theme | undefined)[];
  /** There is always one. */
  readonly visits: Visit[];
  private readonly files: ViewFiles;
  private readonly walk: Walk;

  constructor(
    readonly kept: KeptSite,
    readonly file: string,
  ) {
    const site = (this.site = kept.subject.open.site);
    const catalog = (this.catalog = kept.engine.catalog);
    this.owners = kept.subject.owners;
    this.analysis = kept.analysis;
    const themes = [undefined, ...catalog.themes.names().map((name) => catalog.themes.get(name))];
    this.themes = [...new Set([themes.find((theme) => theme?.name === site.theme), ...themes])];
    const module = catalog.roots.application;
    const scene = { theme: undefined, language: catalog.site.language, module, owner: undefined };
    this.visits = this.analysis.graph.visits.get(file) ?? [
      { view: new View('', catalog.templates.fromFile(file), module.views.root), scene },
    ];
    this.files = new ViewFiles(new Findings(kept.basePath));
    this.walk = new Walk(site, catalog, this.files, this.owners);
  }

  /** The widgets whose view it is. */
  get ownWidgets(): WidgetOwner[] {
    return [...new Set(this.visits.flatMap(({ scene: { owner } }) => (owner?.kind === 'widget' ? owner : [])))];
  }

  get configSource(): Source | undefined {
    const { configFile, basePath } = this.kept.subject.open;
    return configFile === undefined ? undefined : readSource(configFile, basePath);
  }

  show(file: string): string {
    return this.catalog.templates.show(file);
  }

  /** Undefined if the view does not compile. */
  read({ template }: View): ViewFile | undefined {
    return this.files.of(template);
  }

  /** All that a look-up finds, under each theme in turn. */
  inEachTheme<T>(find: (scene: Scene, view: View) => T | undefined): T[] {
    const found = this.themes.flatMap((theme) =>
      this.visits.flatMap(({ scene, view }) => orNothing(() => find({ ...scene, theme }, view)) ?? []),
    );
    return [...new Set(found)] as T[];
  }

  /** The views that a name may mean, with those that they override. */
  viewsNamed(call: Reference['kind'], name: string): View[] {
    if (name === '@parent') return distinct(this.visits.flatMap(({ view }) => view.withOriginals().slice(1)));
    const found = this.inEachTheme((scene, view) => this.walk.find(call, name, scene, view));
    return distinct(found.flatMap((view) => view.withOriginals()));
  }
}

/** One for each file. */
export function distinct(views: View[]): View[] {
  return [...new Map(views.map((view) => [view.template, view])).values()];
}
