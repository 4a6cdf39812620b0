import path from 'node:path';
import { orNothing } from '../core/attempt.js';
import type { MullionError } from '../core/errors.js';
import { DATA, NOTHING, STRING } from '../core/kinds/common.js';
import { accepts, either, listOf, mapOf } from '../core/kinds/kind.js';
import { findMismatches } from '../core/kinds/mismatch.js';
import { ATTRIBUTES } from '../html/kinds.js';
import type { Catalog } from '../view/files/catalog.js';
import type { SearchPath } from '../view/files/search-path.js';
import type { Theme } from '../view/files/themes.js';
import { KnownParts } from '../view/parts/known-parts.js';
import { PartSet } from '../view/parts/part-set.js';
import { everySearchPath, valueAt } from '../view/parts/view-parts.js';
import { errors } from './builtin/errors.js';
import type { WidgetType } from './widget-type.js';

const PARTS = either(mapOf(either(ATTRIBUTES, STRING, listOf(DATA))), NOTHING);

/** What decides a page's parts. */
export interface Stage {
  theme: Theme | undefined;
  catalog: Catalog;
}

/** What the site, a theme and its skins set for the parts of one widget. */
export class WidgetParts {
  readonly usual: PartSet;
  private readonly layers: unknown[];
  private readonly skins = new Map<string, PartSet>();
  /** The name in the call, and that of the widget which the theme has in its place. */
  private readonly names: string[];

  private constructor(
    private readonly named: WidgetType,
    private readonly type: WidgetType,
    private readonly theme: Theme | undefined,
    private readonly catalog: Catalog,
  ) {
    this.names = [...new Set([named.name, type.name])];
    // A subclass has its parent's views, and so needs their parts.
    const owners = [...new Set([named, type].flatMap((each) => lineOf(each).map(({ name }) => name)))];
    this.layers = [
      ...this.asProps([...new Set([named, type])].map(({ themed }) => themed.defaults?.parts)),
      ...this.themes.flatMap((each) => [
        ...owners.map((name) => valueAt(each, 'parts', name)),
        ...this.asProps(this.names.map((name) => valueAt(each, 'widgets', name, 'parts'))),
      ]),
    ];
    this.usual = PartSet.of(this.layers);
  }

  static of(named: WidgetType, type: WidgetType, { theme, catalog }: Stage): WidgetParts {
    const all = entry(
      entry(made, theme ?? catalog, () => new WeakMap()),
      named,
      () => new WeakMap(),
    );
    return entry(all, type, () => new WidgetParts(named, type, theme, catalog));
  }

  get takesProp(): boolean {
    return takesParts(this.type, this.catalog);
  }

  mistakesInCall(parts: unknown): MullionError[] {
    const { named, type, catalog } = this;
    const mistakes = knownPartsOf(type, catalog).mistakesIn(parts);
    const isSlip = ([{ code }, key]: (typeof mistakes)[number]): boolean =>
      code === 'MULLION_BAD_PARTS' || mistakeInCall(key!, named, type, catalog) !== undefined;
    const slips = mistakes.filter(isSlip).map(([error]) => error);
    if (slips.length > 0 || accepts(PARTS, parts)) return slips;
    return findMismatches(PARTS, parts, 'parts').map(({ path, problem }) => errors.MULLION_BAD_PROP(path, problem));
  }

  withSkin(skin: string): PartSet {
    return entry(this.skins, skin, () => {
      const given = this.themes.flatMap((each) =>
        this.names.map((name) => valueAt(each, 'skins', name, skin, 'parts')),
      );
      const layers = this.asProps(given);
      return layers.length === 0 ? this.usual : PartSet.of([...this.layers, ...layers]);
    });
  }

  private get themes(): Theme[] {
    return this.theme?.line.toReversed() ?? [];
  }

  private asProps(values: unknown[]): unknown[] {
    const given = values.filter((value) => value != null);
    return given.length > 0 && this.takesProp ? given : [];
  }
}

const made = new WeakMap<Theme | Catalog, WeakMap<WidgetType, WeakMap<WidgetType, WidgetParts>>>();
const known = new WeakMap<Catalog, WeakMap<WidgetType, KnownParts>>();

function entry<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => NoInfer<V>,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

/** A widget's ancestors, and then itself. */
function lineOf(type: WidgetType | undefined): WidgetType[] {
  return type === undefined ? [] : [...lineOf(type.base), type];
}

/** Whether the prop `parts` sets this widget's parts. It does not if the widget has a use of its own for that name. */
export function takesParts(type: WidgetType, catalog: Catalog): boolean {
  if (type.props !== undefined) return type.props.takesParts;
  const parts = knownPartsOf(type, catalog);
  return !parts.readsProp && !parts.isEmpty;
}

/** A call may set a part of the widget that it names, though a theme has another in its place. */
export function mistakeInCall(
  key: string,
  named: WidgetType,
  type: WidgetType,
  catalog: Catalog,
): MullionError | undefined {
  return knownPartsOf(type, catalog).mistakeIn(key) && knownPartsOf(named, catalog).mistakeIn(key);
}

export function knownPartsOf(type: WidgetType, catalog: Catalog): KnownParts {
  return entry(
    entry(known, catalog, () => new WeakMap()),
    type,
    () => {
      const parts = new KnownParts(type.name);
      const module = catalog.roots.application;
      for (const searchPath of everySearchPath(catalog)) {
        for (const each of lineOf(type).toReversed()) {
          for (const name of [undefined, ...viewsOf(each, lineOf(type), searchPath, catalog)])
            parts.add(
              orNothing(() => each.findView(searchPath, name, module)),
              searchPath,
              module,
            );
        }
      }
      return parts;
    },
  );
}

/** Every view in the folders that are a widget's alone. Of a folder that widgets share, those that its code names. */
function viewsOf({ views }: WidgetType, line: WidgetType[], searchPath: SearchPath, catalog: Catalog): string[] {
  const code = line.map(({ Class }) => String(Class ?? '')).join();
  const computesNames = /\.render\(\s*(?!\s|(['"])[^'"]*\1\s*[,)])/.test(code);
  const isNamed = (name: string): boolean => [...'\'"`'].some((quote) => code.includes(quote + name + quote));
  const roots = searchPath.tried('view', views.root, catalog.roots.application).candidates.map(({ root }) => root);
  return [...new Set(roots)].flatMap((root) => {
    const names = catalog.disk.templatesIn(root).map((file) => file.replace(/\.\w+$/, ''));
    return computesNames || root.endsWith(path.join(path.sep, views.prefix ?? '')) ? names : names.filter(isNamed);
  });
}
