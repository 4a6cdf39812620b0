import { orNothing } from '../../../core/attempt.js';
import type { LoadedModule, Site } from '../../../server/application/site.js';
import { viewFolderOf } from '../../../server/application/view-folder.js';
import { viteFor } from '../../../view/assets/vite/vite.js';
import type { Catalog } from '../../../view/files/catalog.js';
import { ejsCallOf, findFromEjs } from '../../../view/files/ejs-names.js';
import type { SearchPath } from '../../../view/files/search-path.js';
import type { ViewModule } from '../../../view/files/view-module.js';
import type { Folder } from '../../../view/files/view-space.js';
import type { View } from '../../../view/files/view.js';
import { droppedAttribute } from '../../../widgets/props/dropped-attributes.js';
import { destinationOf } from '../../../widgets/props/prop-sorter.js';
import { SlotRules } from '../../../widgets/slots/slot-rules.js';
import { checkSkin } from '../../../widgets/finding/themed-widgets.js';
import { mistakeInCall, takesParts } from '../../../widgets/widget-parts.js';
import type { WidgetType } from '../../../widgets/widget-type.js';
import type { ControllerOwner, Owners, WidgetOwner } from '../classes/owners.js';
import { ANY_DATA, type Literal, NO_DATA, type Reference } from '../reference.js';
import { checkFills } from '../slots/check-slots.js';
import type { ViewFile, ViewFiles } from '../views/view-file.js';
import { type Edge, Graph, type Scene } from './graph.js';
import { isForEjsAlone, layoutFolders } from '../../../layouts/layouts.js';
import { overridden } from './look-ups.js';
import { checkRoute } from './routes.js';
import { Verdicts } from './verdicts.js';

/** The template that a call stands in. */
interface Caller {
  view: View;
  file: ViewFile;
}

/** Follows literal names from view to view, as a render would. */
export class Walk {
  readonly graph = new Graph();
  readonly verdicts = new Verdicts();
  /** A module in which each widget is used. */
  readonly usedIn = new Map<WidgetOwner, ViewModule>();
  private readonly visited = new Map<object, Set<string>>();
  private readonly ids = new Map<object | undefined, number>();

  constructor(
    private readonly site: Site,
    readonly catalog: Catalog,
    private readonly files: ViewFiles,
    private readonly owners: Owners,
  ) {}

  searchPath({ theme, language }: Scene): SearchPath {
    return this.catalog.searchPath(theme, language);
  }

  /** Reaches a view, and those that it overrides, since they are given the same. `key` tells one edge from another. */
  view(view: View, scene: Scene, key: object, edge: Edge): void {
    const file = this.files.of(view.template);
    const originals = overridden(view);
    if (originals[0]) this.view(originals[0], scene, key, edge);
    const isNew = this.isNew(view.template, scene, view.folder);
    const { visits } = this.graph;
    const path = view.template.source.file;
    if (isNew && !visits.get(path)?.push({ view, scene })) visits.set(path, [{ view, scene }]);
    if (file === undefined) return;
    const usage = this.graph.usage(file);
    const { open, extra = [] } = usage.edges.get(key) ?? {};
    usage.edges.set(key, { ...edge, open: edge.open || open, extra: [...new Set([...extra, ...(edge.extra ?? [])])] });
    usage.owners.add(scene.owner);
    for (const { template } of originals) usage.originals.add(this.files.of(template));
    if (!isNew) return;
    for (const reference of [...file.references.values(), file.routeValues])
      this.follow(reference, scene, { view, file });
  }

  /** Follows all that a controller or widget names. */
  enter(scene: Scene & { owner: ControllerOwner | WidgetOwner }): void {
    const { owner, module } = scene;
    if (!this.isNew(owner, scene)) return;
    this.graph.owners.add(owner);
    const references = owner.class?.references ?? [];
    for (const reference of references) this.follow(reference, scene);
    if (owner.kind === 'controller') return;

    const view = orNothing(() => owner.type.findView(this.searchPath(scene), undefined, module));
    if (view === undefined) return;
    if (owner.class?.runsDefault ?? true) this.view(view, scene, owner, { data: owner.class ? NO_DATA : ANY_DATA });
    for (const reference of references.filter(({ kind, names }) => kind === 'render' && names.length === 0)) {
      this.view(view, scene, reference, { data: reference.data, open: owner.class?.wrapsRender });
    }
  }

  private follow(reference: Reference, scene: Scene, caller?: Caller): void {
    const { kind, data } = reference;
    const { theme, owner } = scene;
    for (const name of reference.names) {
      const attempt = <T>(find: (name: string) => T): T | undefined =>
        this.verdicts.attempt(reference, name, scene, find);
      if (kind === 'route') attempt((route) => checkRoute(route, scene, this.site));
      else if (kind === 'asset') attempt((asset) => this.catalog.publisher.publish(asset, theme));
      else if (kind === 'bundle') attempt((bundle) => this.catalog.assetMaker(theme).bundle(bundle));
      else if (kind === 'entry') attempt((entry) => viteFor(entry, this.catalog.site).checkSource(entry));
      else if (kind === 'widget') this.widget(reference, name, scene);
      // Such a name is given by `define`, when the program runs.
      else if (!/^@(?!parent$)[^/]+$/.test(name.text)) {
        const view = attempt((text) => this.find(kind, text, scene, caller?.view));
        // A controller's layout is reached with each view that it wraps.
        if (view === undefined || (kind === 'layout' && caller === undefined)) continue;
        const inherits = kind === 'include' || kind === 'layout';
        const edge: Edge = inherits ? { from: caller?.file, data } : { data, open: owner?.class?.wrapsRender };
        this.view(view, scene, reference, { ...edge, reference, extra: kind === 'layout' ? ['body'] : [] });
        if (kind === 'page' && owner?.kind === 'controller') this.wrap(view, owner, scene);
      }
    }
  }

  /** The view that a name means in a template, or else in the class of the scene's owner. */
  find(kind: Reference['kind'], name: string, scene: Scene, caller: View | undefined): View | undefined {
    const { module, owner } = scene;
    const searchPath = this.searchPath(scene);
    if (name === '@parent' && caller !== undefined) return caller.parent;
    if (caller?.template.isEjs && (kind === 'include' || kind === 'layout'))
      return findFromEjs(name, ejsCallOf(caller, kind, name), searchPath, module);
    const ownFolder = owner?.kind === 'controller' ? module.views.folder(owner.type.id) : undefined;
    if (kind === 'include') return searchPath.find(name, caller!.folder, module);
    if (kind !== 'layout') {
      if (owner?.kind !== 'controller') return owner?.type.findView(searchPath, name, module);
      return searchPath.find(
        name,
        ownFolder!,
        module,
        viewFolderOf(this.site.renderer, owner.type, owner.type.viewPath),
      );
    }
    const folders = layoutFolders(name, module, caller?.folder ?? ownFolder!).slice(0, caller ? 2 : 1);
    const view = searchPath.lookUpIn(name, folders, module);
    if (view === undefined) throw searchPath.notFound('layout', name, folders, module);
    return view;
  }

  /** Reaches each layout that a controller may put round a view. */
  private wrap(view: View, owner: ControllerOwner, scene: Scene): void {
    const { home, id } = owner.type;
    const named = owner.class.references.flatMap(({ kind, names }) => (kind === 'layout' ? names : []));
    const choices = named.map(({ text }): [string, LoadedModule] => [text, home]);
    let chooser = home;
    while ((owner.layout ?? chooser.module.layout) === undefined && chooser.parent) chooser = chooser.parent;
    const usual = owner.layout ?? chooser.module.layout ?? 'main';
    if (typeof usual === 'string') choices.push([usual, chooser]);

    const from = this.files.of(view.template);
    const namesItsOwn = [...(from?.references.values() ?? [])].some(({ kind }) => kind === 'layout');
    for (const [name, { views }] of namesItsOwn || from?.syntax !== 'html' ? [] : choices) {
      const [folder] = layoutFolders(name, views, home.views.views.folder(id));
      const layout = orNothing(() => this.searchPath(scene).lookUp(name, folder!, views));
      const isUnnamed = name === usual && (owner.layout ?? chooser.module.layout) === undefined;
      if (layout && isUnnamed && isForEjsAlone(layout, view)) continue;
      // A layout that an action chooses may be meant for some other view than this one.
      if (layout) this.view(layout, scene, from!, { from, data: NO_DATA, extra: ['body'], open: name !== usual });
    }
  }

  private widget(reference: Reference, name: Literal, scene: Scene): void {
    const { theme, module, owner: user } = scene;
    const { widgets } = this.site.renderer;
    const found = this.verdicts.attempt(reference, name, scene, (text) => {
      const named = widgets.find(text, module, theme);
      const themed = widgets.themedWidgets.of(named, theme);
      // Inside a replacement's own views, the old name means the original.
      const { type, skins, defaults } = user?.type === themed.type ? named.themed : themed;
      return {
        named,
        type,
        skins,
        defaults,
        view: type.hasDefaultRun ? type.findView(this.searchPath(scene), undefined, module) : undefined,
      };
    });
    if (found === undefined) return;

    const { named, type, skins, defaults, view } = found;
    const owner = this.owners.widget(type);
    const inside = { ...scene, owner };
    const keys = reference.data.keys.flatMap((key) => this.prop(reference, key, type, scene));
    if (reference.body !== undefined) {
      const views = (view ? [view, ...overridden(view)] : []).filter(({ template }) => this.files.of(template));
      const attempt = (literal: Literal, check: () => void): void =>
        this.verdicts.attempt(reference, literal, scene, check);
      checkFills(
        reference.body,
        SlotRules.of(type, () => views),
        attempt,
      );
    }
    for (const skin of reference.skins ?? []) {
      this.verdicts.attempt(
        reference,
        skin,
        scene,
        (text) => skins.has(text) || checkSkin(text, named.name, undefined, this.catalog.themes),
      );
    }
    for (const key of reference.parts?.length && takesParts(type, this.catalog) ? reference.parts : []) {
      this.verdicts.attempt(reference, key, scene, (text) => {
        const mistake = mistakeInCall(text, named, type, this.catalog);
        if (mistake !== undefined) throw mistake;
      });
    }
    this.graph.widgets.set(reference, (this.graph.widgets.get(reference) ?? new Set()).add(owner));
    if (!this.usedIn.has(owner)) this.usedIn.set(owner, module);
    this.enter(inside);
    if (type.Class !== undefined || view === undefined) return;
    const extra = [defaults ?? {}, ...skins.values()].flatMap((props) => Object.keys(props));
    this.view(view, inside, reference, { reference, data: { ...reference.data, keys }, extra });
  }

  /** Tries one name of a widget's call, and returns the props that it sets. */
  private prop(reference: Reference, key: Literal, type: WidgetType, scene: Scene): Literal[] {
    let names: string[] = [];
    this.verdicts.attempt(reference, key, scene, (name) => {
      const { props, isAttribute } = destinationOf(name, type.props, reference.isTag ?? false);
      names = props;
      const mistake = isAttribute && droppedAttribute(name, type, this.searchPath(scene), scene.module);
      if (mistake) throw mistake;
    });
    return names.map((text) => ({ text, at: key.at }));
  }

  private isNew(subject: object, { theme, language, module, owner }: Scene, folder?: Folder): boolean {
    const idOf = (part: object | undefined): number => this.ids.get(part) ?? this.ids.set(part, this.ids.size).size - 1;
    const key = `${[theme, module, owner, folder].map(idOf).join()},${language}`;
    const scenes = this.visited.get(subject) ?? new Set();
    this.visited.set(subject, scenes);
    return scenes.size < scenes.add(key).size;
  }
}
