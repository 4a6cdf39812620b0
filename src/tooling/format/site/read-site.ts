import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../../../core/attempt.js';
import { unlessUnreadable } from '../../../core/code-file.js';
import { listFolder, Listing, walkFiles } from '../../../core/folders.js';
import { PACKAGE_ROOT } from '../../../core/package.js';
import { decodeText } from '../../../core/text-file.js';
import { withinStack } from '../../../view/compiler/compile-failures.js';
import { MAX_TEMPLATE_BYTES } from '../../../view/compiler/limits.js';
import { Outline } from '../markup/outline.js';
import { isElementTag, PieceReader } from '../markup/pieces.js';
import { ParsedTemplate } from '../parsed-template.js';
import { isTemplate, type SiteSettings } from './settings.js';
import { BUILT_IN, SiteEdges } from './site-edges.js';
import { keyOf, Surroundings, widgetKeysOf } from './surroundings.js';
import { findUses, namedViews } from './view-uses.js';

const STYLESHEET = /\.(?:css|scss|less|pcss)$/;
const SCRIPT = /(?<!\.(?:d|test|spec|examples|client))\.[cm]?[jt]sx?$/;
const WORD = /[\p{L}\d_-]+/gu;

/** A class that does nothing with its body but put it in an `html` literal leaves the white space to the browser. */
const READS_BODY = /(?<!\$\{)\bthis\.(?:content|slots|renderSlot|slotList)\b|\{[^{}]{0,200}\}\s*=\s*this\b(?!\.)/;
const PLACES_BODY = /\$\{this\.(?:content|slots|renderSlot|slotList)\b/;
const MAKES_TEXT = /(?<!html)`[^`]{0,500}\$\{this\.(?:content|slots|renderSlot|slotList)|\.toString\(|<textarea/;

interface SiteFile {
  /** Its path in the site. */
  name: string;
  text: string;
}

/** Reads a site's stylesheets, templates and widgets, for the places where they make white space show. */
export class SiteReader {
  readonly surroundings: Surroundings;
  readonly edges: SiteEdges;
  /** The templates and widget classes that mention each key, or are named by it. */
  private readonly mentions = new Map<string, Set<SiteFile>>();
  private readonly scriptWords = new Set<string>();
  private readonly themes: string[] = [];
  private readonly pending = new Set<SiteFile>();

  constructor(private readonly settings: SiteSettings) {
    const site = (this.surroundings = new Surroundings(settings.root));
    this.edges = new SiteEdges(settings, site);
    for (const name of this.listFiles()) this.addFile(name);
    site.isForeignWidget = (key) => !BUILT_IN.has(key) && (settings.hasExtensions || this.scriptWords.has(key));
    site.keepsEveryView = site.styles.keepsSpace('html', '') || site.styles.keepsSpace('body', '');
    for (const text of this.themes) this.readTheme(text);
    if (site.styles.keepsAny) this.readBuiltInViews();
    // What is learned of one file may bear on those that mention it, which are then read again.
    for (const file of this.pending) {
      this.pending.delete(file);
      if (isTemplate(file.name, settings)) this.readTemplate(file);
      else this.readClass(file);
    }
  }

  private listFiles(): string[] {
    const { root, isSite } = this.settings;
    const list: typeof listFolder = (folder) => unlessUnreadable(() => listFolder(folder)) ?? new Listing();
    if (!isSite) return [...list(root)].flatMap(([name, kind]) => (kind === 'file' ? name : []));
    return [...walkFiles(root, list)].filter((name) => !/^(?:runtime|dist|coverage)\//.test(name));
  }

  private addFile(name: string): void {
    const isView = isTemplate(name, this.settings);
    const isTheme = path.basename(name) === 'theme.json';
    if (!isView && !isTheme && !STYLESHEET.test(name) && !SCRIPT.test(name)) return;
    const file = path.join(this.settings.root, name);
    const text = unlessUnreadable(() => (statSync(file).size > MAX_TEMPLATE_BYTES ? '' : readText(file))) ?? '';
    const { styles, ownWidgets } = this.surroundings;
    if (isTheme) return void this.themes.push(text);
    if (STYLESHEET.test(name)) {
      this.edges.addStyles(text);
      return styles.addSheet(text);
    }
    if (isView) this.edges.addTemplate(name, text);
    else this.edges.addScript(name, text);

    const widgets = widgetKeysOf(name);
    const keys = new Set([...new Set(text.match(WORD))].map(keyOf));
    if (isView) styles.addTemplate(text);
    else for (const key of keys) this.scriptWords.add(key);
    if (!isView && widgets.length === 0) return;
    for (const key of widgets) ownWidgets.add(key);
    const entry = { name, text };
    this.pending.add(entry);
    for (const key of [...keys, ...widgets, keyOf(name)])
      this.mentions.set(key, (this.mentions.get(key) ?? new Set<SiteFile>()).add(entry));
  }

  private learn(facts: Set<string>, key: string): void {
    if (facts.has(key)) return;
    facts.add(key);
    for (const file of this.mentions.get(key) ?? []) this.pending.add(file);
  }

  /** A theme may give a widget a class or a style, or put another in its place. */
  private readTheme(text: string): void {
    const { styles, keepingWidgets } = this.surroundings;
    const theme = unlessUnreadable(() => JSON.parse(text) as Record<string, object | undefined> | null);
    for (const [widget, look] of ['widgets', 'skins', 'parts'].flatMap((key) => Object.entries(theme?.[key] ?? {}))) {
      if (styles.keepsSpace('', JSON.stringify(look))) this.learn(keepingWidgets, keyOf(widget));
      if (styles.mayRunIn('', JSON.stringify(look))) this.edges.distrust(widget);
    }
    for (const widget of Object.keys(theme?.replace ?? {})) this.edges.distrust(widget);
  }

  /** The site's stylesheets apply to these too. */
  private readBuiltInViews(): void {
    const { styles } = this.surroundings;
    const folder = path.join(PACKAGE_ROOT, 'views');
    for (const name of [...walkFiles(folder, listFolder, 'widgets')].filter((each) => each.endsWith('.eta'))) {
      const template = new ParsedTemplate(readText(path.join(folder, name)), name, {});
      const tags = new PieceReader(template).pieces.filter(isElementTag);
      if (tags.some((tag) => styles.keepsSpace(tag.name, template.text.slice(tag.start, tag.end))))
        this.keepBodies(name);
    }
  }

  private readTemplate({ name, text }: SiteFile): void {
    const site = this.surroundings;
    const file = path.join(site.root, name);
    // One that does not parse renders nothing.
    const read = orNothing(() => {
      const template = new ParsedTemplate(text, file, this.settings);
      const isKept = !/\.xml\b/.test(name) && site.keepsView(file, namedViews(template));
      const isText = /\.txt\b/.test(name);
      return withinStack(template.script, () => findUses(template, Outline.of(template, site), isKept || isText));
    });
    if (read === undefined) return;
    for (const printed of read.preformatted) this.learn(site.preformatted, keyOf(printed));
    if (read.keepsBody || read.keepsValues) this.keepBodies(name);
    if (read.keepsBody && !/\.(?:txt|xml)\b/.test(name) && !site.showsSpaceOf(name)) this.addWrapper(name);
  }

  private addWrapper(name: string): void {
    const site = this.surroundings;
    const key = keyOf(name);
    this.learn(site.wrappers, key);
    // A controller or the configuration may give it to any view.
    const isLayout = /(?:^|\/)layouts?[/.]/.test(name);
    site.keepsEveryView ||= isLayout && (key === 'main' || key === 'layout' || this.scriptWords.has(key));
  }

  private readClass({ name, text }: SiteFile): void {
    const site = this.surroundings;
    const named = text.matchAll(/(?:\bextends\s+|\b(?:render\w*|widget)\(\s*['"`])([\w/-]+)/g);
    const keeps =
      READS_BODY.test(text) ||
      (PLACES_BODY.test(text) && MAKES_TEXT.test(text)) ||
      site.styles.keepsSpace('', text) ||
      [...named].some(([, other]) => site.keepingWidgets.has(keyOf(other!)) || site.wrappers.has(keyOf(other!)));
    if (keeps) this.learn(site.keepingWidgets, keyOf(name));
  }

  private keepBodies(name: string): void {
    for (const key of widgetKeysOf(name)) this.learn(this.surroundings.keepingWidgets, key);
  }
}

/** A stylesheet in a legacy code page still has its rules in ASCII. */
function readText(file: string): string {
  const bytes = readFileSync(file);
  return orNothing(() => decodeText(bytes, file)) ?? bytes.toString('latin1');
}
