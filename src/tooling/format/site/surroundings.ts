import path from 'node:path';
import { StyleRules } from './style-rules.js';

/** The name by which a view, a block or a widget is matched: `shop/PostCard` and `post-card.eta` are alike. */
export function keyOf(name: string): string {
  return (name.split(/[\\/]/).at(-1) ?? '')
    .replace(/\..*/, '')
    .replace(/[^\p{L}\d]/gu, '')
    .toLowerCase();
}

/** The keys of the widgets that a file may belong to, given its path in the site. */
export function widgetKeysOf(file: string): string[] {
  const parts = file.split(/[\\/]/);
  return parts.includes('widgets') ? parts.slice(parts.indexOf('widgets') + 1).map(keyOf) : [];
}

/** What the rest of a site does with a template's white space. Names are matched loosely, to err on the safe side. */
export class Surroundings {
  readonly styles: StyleRules = new StyleRules();
  /** Views, blocks and widgets that are printed where white space shows. */
  readonly preformatted = new Set<string>();
  /** Layouts and partials that put the view which names them where white space shows. */
  readonly wrappers = new Set<string>();
  /** Widgets that may show their body's white space, or read it as text. */
  readonly keepingWidgets = new Set<string>();
  /** Widgets that have a file in the site. */
  readonly ownWidgets = new Set<string>();
  /** Whether a widget without such a file may come from somewhere that was not read. */
  isForeignWidget: (key: string) => boolean = () => false;
  /** Whether a layout that any view may get shows white space. */
  keepsEveryView = false;

  constructor(readonly root: string) {}

  /** The same, with the rules of a template whose text may not be saved yet. */
  with(text: string): Surroundings {
    const styles = new StyleRules(this.styles).addTemplate(text);
    return Object.assign(new Surroundings(this.root), this, { styles });
  }

  showsSpaceOf(name: string): boolean {
    return this.preformatted.has(keyOf(name));
  }

  keepsBody(widget: string): boolean {
    const key = keyOf(widget);
    return this.keepingWidgets.has(key) || (!this.ownWidgets.has(key) && this.isForeignWidget(key));
  }

  /** Whether all of a view may be printed where white space shows. `named` are its layouts and partials. */
  keepsView(file: string, named: readonly string[]): boolean {
    const keys = [keyOf(file), ...widgetKeysOf(path.relative(this.root, file))];
    return (
      this.keepsEveryView ||
      keys.some((key) => this.preformatted.has(key)) ||
      named.some((name) => this.wrappers.has(keyOf(name)))
    );
  }
}
