import type * as HtmlService from 'vscode-html-languageservice';
import type { CompletionItem, Hover, Position, Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { onFirstUse } from '../../../core/on-first-use.js';
import type { Entry } from '../names/entry.js';
import { NamedWidget, widgetNames } from '../names/widget-names.js';
import { blank, findCodeTags } from '../text/code-tags.js';
import type { Cursor } from './cursor.js';

const library = onFirstUse<typeof HtmlService>('vscode-html-languageservice');
let service: HtmlService.LanguageService | undefined;

/** Ordinary HTML completion and hover, on a template with its code blanked. */
export class Markup {
  private readonly service = (service ??= library().getLanguageService());
  private readonly page: TextDocument;

  constructor(private readonly cursor: Cursor) {
    const { text, uri } = cursor.document;
    this.page = TextDocument.create(uri, 'html', 0, blank(text, findCodeTags(text, cursor.marks)));
  }

  complete(): CompletionItem[] {
    return this.service.doComplete(...this.question()).items.map((item) => {
      const edit = item.textEdit;
      return edit && 'range' in edit ? { ...item, textEdit: { ...edit, range: this.inDocument(edit.range) } } : item;
    });
  }

  hover(): Hover | null {
    const hover = this.service.doHover(...this.question());
    return hover && { ...hover, range: hover.range && this.inDocument(hover.range) };
  }

  /** The tags of widgets and slots, if an element's name is being typed, and where that name starts. */
  elements(): { start: number; entries: Entry[] } {
    const { here, outline, offset } = this.cursor;
    const typed = /<([\w-]*)$/.exec(outline.markup.slice(-100))?.[1];
    if (typed === undefined) return { start: offset, entries: [] };
    const slots = outline.widget === undefined ? [] : new NamedWidget(here, outline.widget).slots();
    const entries = [
      ...slots.map((each) => ({ ...each, name: `slot:${each.name}` })),
      ...widgetNames(here)
        .list('')
        .map((each) => ({ ...each, name: `widget:${each.name}` })),
    ];
    return { start: offset - typed.length, entries };
  }

  private question(): [TextDocument, Position, HtmlService.HTMLDocument] {
    const { page, service, cursor } = this;
    return [page, page.positionAt(cursor.offset), service.parseHTMLDocument(page)];
  }

  private inDocument({ start, end }: Range): Range {
    return this.cursor.document.range(this.page.offsetAt(start), this.page.offsetAt(end));
  }
}
