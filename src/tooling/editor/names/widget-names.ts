import path from 'node:path';
import { CompletionItemKind } from 'vscode-languageserver';
import { orNothing } from '../../../core/attempt.js';
import { kebabCase } from '../../../core/names.js';
import { modulesRound } from '../../../view/files/view-module.js';
import type { View } from '../../../view/files/view.js';
import { valueAt } from '../../../view/parts/view-parts.js';
import { listWidgetFiles } from '../../../widgets/finding/widget-files.js';
import { propNameOf } from '../../../widgets/props/props.js';
import { listedSlotsOf, slotTagsOf } from '../../../widgets/slots/declared-slots.js';
import { knownPartsOf, takesParts } from '../../../widgets/widget-parts.js';
import type { WidgetOwner } from '../../check/classes/owners.js';
import { lineage } from '../../check/classes/site-classes.js';
import { readsOfClass, readsOfView } from '../../check/slots/slot-reads.js';
import type { ViewFile } from '../../check/views/view-file.js';
import { proseOf, slotComments } from '../../dev/gallery/doc-comment.js';
import { takenBy } from './data-names.js';
import { bullets, code, type Entry, merged, type Names, placeIn, placeOfWords } from './entry.js';
import { choicesOf, describeClass, describeMember } from './members.js';
import { distinct, type Surroundings } from './surroundings.js';
import { listFiles } from './view-names.js';

const { Class: WIDGET, Property: PROP, Field: SLOT, EnumMember: CHOICE } = CompletionItemKind;

export function widgetNames(here: Surroundings): Names {
  const { widgets } = here.site.renderer;
  // A site that does not load has widgets that the registry lacks.
  const folder =
    here.kept.loadFindings.length > 0 ? path.join(here.kept.basePath, 'widgets') : here.catalog.site.widgetPath;
  const onDisk = (): Map<string, string> =>
    orNothing(() => listWidgetFiles([folder], here.catalog.disk.list)) ?? new Map<string, string>();
  return {
    list() {
      const names = here.inEachTheme(({ module, theme }) => [
        ...modulesRound(module).flatMap((each) => [...widgets.widgetsOf(each).types.keys()]),
        ...(theme?.line ?? []).flatMap((each) => [...widgets.themeWidgets.of(each).keys()]),
      ]);
      return Array.from(new Set([...onDisk().keys(), ...names.flat()]), (name) => ({
        name,
        kind: WIDGET,
        detail: 'widget',
      }));
    },
    find(name) {
      const file = onDisk().get(name);
      return new NamedWidget(here, name).describe() ?? (file ? { name, kind: WIDGET, places: [{ file }] } : undefined);
    },
  };
}

/** What a widget's name means under each theme. Without a name, it is the widget whose view is open. */
export class NamedWidget {
  private readonly owners: WidgetOwner[];

  constructor(
    private readonly here: Surroundings,
    private readonly name: string | undefined,
  ) {
    const { widgets } = here.site.renderer;
    const types = here.inEachTheme(({ module, theme }) => {
      const named = name ? widgets.find(name, module, theme) : undefined;
      return named && [named, widgets.themedWidgets.of(named, theme).type];
    });
    this.owners =
      name === undefined ? here.ownWidgets : Array.from(new Set(types.flat()), (type) => here.owners.widget(type));
  }

  /** Its default view under each theme, with those that they override. */
  get views(): View[] {
    const { here } = this;
    const found = this.owners.flatMap(({ type }) =>
      here.inEachTheme(({ theme, language, module }) =>
        type.lookUp(here.catalog.searchPath(theme, language), undefined, module),
      ),
    );
    return distinct(found.flatMap((view) => view.withOriginals()));
  }

  describe(): Entry | undefined {
    const { owners, views, here, name = '' } = this;
    if (owners.length === 0) return undefined;
    const classes = owners.flatMap((owner) => (owner.class ? describeClass(owner.class) : []));
    const summaries = [
      ...classes.map(({ notes }) => notes),
      ...views.map(({ template }) => proseOf(/\/\*\*[^]*?\*\//.exec(template.text)?.[0] ?? '')),
    ];
    const section = (title: string, entries: Entry[]): string =>
      entries.length === 0 ? '' : `${title}:\n\n${bullets(entries.map((each) => code(each.detail ?? each.name)))}`;
    const notes = [
      summaries.find(Boolean),
      section('Props', this.ownProps()),
      section('Slots', this.slots()),
      views.length > 0 && `Views:\n\n${listFiles(views, here)}`,
    ];
    const places = [
      ...classes.flatMap((each) => each.places ?? []),
      ...views.map(({ template }) => ({ file: template.source.file })),
    ];
    return { name, kind: WIDGET, detail: `widget ${name}`, notes: notes.filter(Boolean).join('\n\n'), places };
  }

  props(isAttribute = false): Names {
    const all = (): Entry[] => merged([...this.ownProps(), ...this.enginesProps(isAttribute)]);
    return {
      list: (typed) =>
        all().map((each) => (isAttribute && !/[A-Z]/.test(typed) ? { ...each, name: asAttribute(each.name) } : each)),
      find: (name) => all().find((each) => each.name === name || each.name === propNameOf(name)),
    };
  }

  choices(prop: string): Entry[] {
    const declared = this.ownProps().find(({ name }) => name === prop)?.detail ?? '';
    const spelt = /^[^:]+: (?:\s*\|?\s*(['"])[^'"]*\1)+$/.test(declared)
      ? declared.split(/['"]/).filter((_, index) => index % 2)
      : [];
    const names = [...this.owners.flatMap((owner) => (owner.class ? choicesOf(owner.class, prop) : [])), ...spelt];
    return Array.from(new Set(names), (name) => ({ name, kind: CHOICE }));
  }

  slots(): Entry[] {
    const describe = (name: string, { required = false, many = false }, type?: string): Entry => {
      const detail = ['slot', name, type, required && '(required)', many && '(many)'].filter(Boolean).join(' ');
      return { name, kind: SLOT, detail };
    };
    const listed = this.owners.flatMap(({ type: { Class }, class: described }) => {
      const comments = new Map(
        (Class ? lineage(Class).toReversed() : []).flatMap((each) => [...slotComments(String(each))]),
      );
      return Array.from((Class && listedSlotsOf(Class)) ?? [], ([name, options]) => {
        return {
          ...describe(name, options),
          notes: comments.get(name),
          places: placeOfWords(described?.source, 'slots', name),
        };
      });
    });
    const tagged = this.views.flatMap(({ template }) =>
      slotTagsOf(template).map((tag) => {
        const places = placeOfWords(template.source, '@slot', tag.name);
        return { ...describe(tag.name, tag, tag.type), notes: tag.description, places };
      }),
    );
    const inViews = this.allViews().flatMap(({ script, source }) =>
      readsOfView(script.tree).reads.map(({ name, node }) => ({
        ...describe(name, {}),
        places: [placeIn(source, script.sourceOffset(node.start))],
      })),
    );
    const inClasses = this.owners.flatMap(({ type, class: described }) =>
      readsOfClass(type.Class).flatMap(({ reads }) =>
        reads.map(({ name }) => ({
          ...describe(name, {}),
          places: listed.length > 0 ? [] : placeOfWords(described?.source, name),
        })),
      ),
    );
    return merged([...listed, ...tagged, ...inViews, ...inClasses]).filter(({ name }) => name !== '*');
  }

  parts(): Entry[] {
    const { catalog, themes } = this.here;
    const views = this.allViews();
    return merged(
      this.owners.flatMap(({ type }) =>
        [...knownPartsOf(type, catalog).states].flatMap(([part, states]) => {
          const uses = views.flatMap(({ source }) =>
            [...source.text.matchAll(/\$part(?:\.merge)?\(\s*['"]([^'"]*)/g)].flatMap(({ 0: all, 1: name, index }) =>
              name === part ? placeIn(source, index + all.length - part.length) : [],
            ),
          );
          const keys = [part, ...(this.name === undefined ? [] : Array.from(states, (state) => `${part}:${state}`))];
          const notes = states.size > 0 ? `Its states: ${Array.from(states, code).join(', ')}.` : undefined;
          return keys.map((name) => {
            const setting = themes.filter((theme) => theme && valueAt(theme, 'parts', type.name, name) !== undefined);
            const places = [
              ...uses,
              ...setting.flatMap((theme) => placeOfWords(theme!.settings.source, 'parts', type.name, name)),
            ];
            return { name, kind: PROP, detail: `part ${name} of ${type.name}`, notes, places };
          });
        }),
      ),
    );
  }

  skins(): Entry[] {
    const names = new Set([this.name ?? '', ...this.owners.map(({ type }) => type.name)]);
    return merged(
      this.here.catalog.themes.inUse().flatMap((theme) =>
        [...names].flatMap((widget) =>
          Object.entries(valueAt(theme, 'skins', widget) ?? {}).map(([name, props]) => ({
            name,
            kind: CHOICE,
            detail: `skin ${name} of ${widget}`,
            notes: `In the theme ${code(theme.name)}: ${code(JSON.stringify(props))}`,
            places: placeOfWords(theme.settings.source, 'skins', widget, name),
          })),
        ),
      ),
    );
  }

  private ownProps(): Entry[] {
    const { here } = this;
    const ofClasses = this.owners.flatMap(({ type, class: described }) =>
      (type.props?.all ?? [])
        .filter((name) => name !== 'id')
        .map((name) => ({ name, ...describeMember(described!, name) })),
    );
    const views = this.owners.some(({ type }) => !type.Class)
      ? this.views.flatMap((view) => here.read(view) ?? [])
      : [];
    return merged([...ofClasses, ...takenBy(views, here.analysis)].map((each) => ({ ...each, kind: PROP })));
  }

  private enginesProps(isAttribute: boolean): Entry[] {
    const types = this.owners.map(({ type }) => type);
    const props: [name: string, isTaken: boolean, notes: string][] = [
      ['id', types.some(({ Class }) => Class), "The widget's id, in place of one that Mullion makes."],
      [
        'attributes',
        types.some(({ props }) => props?.takesAttributes ?? true),
        'HTML attributes for its outermost element.',
      ],
      ['skin', types.length > 0, 'The name of a set of props that a theme defines.'],
      [
        'parts',
        types.some((type) => takesParts(type, this.here.catalog)),
        'Attributes for its elements, by the name of each part.',
      ],
      ['as', isAttribute, 'Names a constant for the widget.'],
    ];
    return props.flatMap(([name, isTaken, notes]) =>
      isTaken ? { name, kind: CompletionItemKind.Keyword, notes } : [],
    );
  }

  /** With its partials. */
  private allViews(): ViewFile[] {
    return [...new Set(this.owners.flatMap((owner) => this.here.analysis.widgets.get(owner)?.views ?? []))];
  }
}

/** `pageSize` gives `page-size`. A name that would not be read back from that stays as it is. */
function asAttribute(prop: string): string {
  return propNameOf(kebabCase(prop)) === prop ? kebabCase(prop) : prop;
}
