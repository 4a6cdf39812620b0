import path from 'node:path';
import { orNothing } from '../../../core/attempt.js';
import { words } from '../../../html/elements.js';
import { withinStack } from '../../../view/compiler/compile-failures.js';
import { syntaxOf } from '../../../view/files/template.js';
import { BUILT_IN_WIDGETS } from '../../../widgets/builtin/index.js';
import type { Call } from '../markup/calls.js';
import { type Edges, edgesOfView, NO_EDGES } from '../markup/hiding.js';
import { Outline } from '../markup/outline.js';
import { ParsedTemplate } from '../parsed-template.js';
import type { SiteSettings } from './settings.js';
import { keyOf, type Surroundings, widgetKeysOf } from './surroundings.js';

export const BUILT_IN = new Set(Object.keys(BUILT_IN_WIDGETS).map(keyOf));

/** Built-in widgets that always print one block, and put their body in it. A slot may stand inline. */
const BLOCK_WIDGETS = words('activeform detailview field gridview listview tabs');
const BLOCK_EDGES: Edges = { start: true, end: true, bodyStart: true, bodyEnd: true };

/** How many views deep a call is followed. A fixed depth gives views that include each other one answer. */
const DEEPEST = 3;

/** Events and options by which a name may come to print something other than its view. */
const ALTERS_OUTPUT =
  /\b(?:(?:before|after)(?:Widget|Render)|(?:widget|view|theme)Path|widgetDefaults)\b|\bwidgets\s*:/;
const STYLES_EMPTY = /:empty\b|\bempty:[a-z]/;

const PLAIN_CLASS = /\bextends\s+Widget\b/;
const ONLY_RENDERS = /\brun\(\)[^{]{0,80}\{(?:(?!\breturn\b)[^{}])*\breturn this\.render\(\s*['"]([\w-]+)['"]/;

/** Finds out where the site's widgets and partials hide the white space beside them. It reads a view on first use. */
export class SiteEdges {
  /** The templates that each key may mean, under any theme. */
  private readonly partials = new Map<string, string[]>();
  private readonly widgets = new Map<string, string[]>();
  private readonly texts = new Map<string, string>();
  /** Widgets that may print something other than their view, or be styled out of their block. */
  private readonly unsure = new Set<string>();
  private readonly classes = new Map<string, string>();
  private readonly known = new Map<string, Edges>();
  private isAltered: boolean;
  private stylesEmpty = false;

  constructor(
    private readonly settings: SiteSettings,
    private readonly site: Surroundings,
  ) {
    this.isAltered = settings.hasExtensions;
  }

  addTemplate(name: string, text: string): void {
    const add = (index: Map<string, string[]>, key: string): unknown =>
      index.get(key)?.push(name) ?? index.set(key, [name]);
    this.texts.set(name, text);
    this.addStyles(text);
    add(this.partials, keyOf(name));
    for (const key of new Set(widgetKeysOf(name))) add(this.widgets, key);
  }

  addStyles(text: string): void {
    this.stylesEmpty ||= STYLES_EMPTY.test(text);
  }

  addScript(name: string, text: string): void {
    this.isAltered ||= ALTERS_OUTPUT.test(text);
    if (widgetKeysOf(name).length === 0) return;
    const key = keyOf(name);
    const rendersOwnView = !/\brun\b/.test(text) || keyOf(ONLY_RENDERS.exec(text)?.[1] ?? '') === key;
    if (!PLAIN_CLASS.test(text) || !rendersOwnView) this.unsure.add(key);
    this.classes.set(key, (this.classes.get(key) ?? '') + text);
  }

  distrust(widget: string): void {
    this.unsure.add(keyOf(widget));
  }

  of({ role, name, props, isOfSlot }: Call, depth = 0): Edges {
    const { styles, ownWidgets } = this.site;
    const key = keyOf(name);
    if (name.startsWith('@') || depth === DEEPEST) return NO_EDGES;
    if (role === 'include') return this.ofAll(this.partials.get(key), depth);
    if (this.unsure.has(key) || styles.mayRunIn('', props + (this.classes.get(key) ?? ''))) return NO_EDGES;
    if (BUILT_IN.has(key)) {
      const isBlock = BLOCK_WIDGETS.has(key) && !styles.mayRunIn('div', '') && !styles.mayRunIn('form', '');
      return isBlock && !isOfSlot && !ownWidgets.has(key) ? BLOCK_EDGES : NO_EDGES;
    }
    const edges = this.ofAll(this.widgets.get(key), depth);
    // Indentation may be all that a body has.
    return this.stylesEmpty ? { ...edges, bodyStart: false, bodyEnd: false } : edges;
  }

  private ofAll(names: string[] | undefined, depth: number): Edges {
    if (names === undefined || this.isAltered) return NO_EDGES;
    const all = names.map((name) => this.ofView(name, depth));
    const have = (edge: keyof Edges): boolean => all.every((each) => each[edge]);
    return { start: have('start'), end: have('end'), bodyStart: have('bodyStart'), bodyEnd: have('bodyEnd') };
  }

  private ofView(name: string, depth: number): Edges {
    const read = (): Edges => {
      const template = new ParsedTemplate(this.texts.get(name)!, path.join(this.site.root, name), this.settings);
      return withinStack(template.script, () =>
        edgesOfView(template, Outline.of(template, this.site), (call) => this.of(call, depth + 1)),
      );
    };
    const key = `${depth} ${name}`;
    if (!this.known.has(key)) this.known.set(key, (syntaxOf(name) === 'html' && orNothing(read)) || NO_EDGES);
    return this.known.get(key)!;
  }
}
