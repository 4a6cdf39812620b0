import { CompletionItemKind } from 'vscode-languageserver';
import { DEFAULT_MARKS } from '../../../view/compiler/syntax/tags.js';
import { CodeNames } from '../names/code-names.js';
import { takenBy } from '../names/data-names.js';
import type { Entry, Names } from '../names/entry.js';
import { assetNames, bundleNames, messageNames, routeNames } from '../names/site-names.js';
import type { Surroundings } from '../names/surroundings.js';
import { blockNames, viewNames } from '../names/view-names.js';
import { NamedWidget, widgetNames } from '../names/widget-names.js';
import type { Document } from '../site/document.js';
import type { Marks } from '../text/code-tags.js';
import { Outline } from '../text/outline.js';
import { findSpot, type Spot } from '../text/spot.js';

/** A place in a template, with the names that belong there. */
export class Cursor {
  readonly isHtml: boolean;
  readonly marks: Marks;
  readonly outline: Outline;
  readonly spot: Spot;

  constructor(
    readonly here: Surroundings,
    readonly document: Document,
    readonly offset: number,
  ) {
    const { syntax, options, isEjs } = here.catalog.templates.fromFile(document.file);
    this.isHtml = syntax === 'html';
    this.marks = options.tags ?? DEFAULT_MARKS;
    this.outline = this.outlineOf(document.text.slice(0, offset));
    const spot = findSpot(this.outline, document.text);
    this.spot = spot.kind === 'code' && spot.owner === 'locals' && isEjs ? { ...spot, owner: 'it' } : spot;
  }

  /** For the character at an offset. A string's first quote, and the `<widget:` of a tag, count as part of the name. */
  static on(here: Surroundings, document: Document, offset: number): Cursor {
    const { text } = document;
    const tagStart = text.lastIndexOf('<', offset);
    const inTag = tagStart + (/^<\/?(?:widget|slot):/i.exec(text.slice(tagStart, tagStart + 9))?.[0].length ?? 0);
    const cursor = new Cursor(here, document, Math.max(offset, inTag));
    return cursor.spot.name === '' && /['"`]/.test(text.charAt(offset))
      ? new Cursor(here, document, offset + 1)
      : cursor;
  }

  list(): Entry[] {
    const { spot, document, offset, outline } = this;
    const { elementTag, elements } = outline;
    if (elementTag?.isEnd) return elements.slice(-1).map(({ name }) => ({ name, kind: CompletionItemKind.Class }));
    const entries = this.names().list(document.text.slice(spot.start, offset));
    // `{ post }` passes a variable, which is all that can be offered if the view's needs are not known.
    return entries.length === 0 && spot.isKey ? this.codeNames().list() : entries;
  }

  find(): Entry | undefined {
    const { name, isKey } = this.spot;
    const names = this.names();
    const entry = names.find ? names.find(name) : names.list(name).find((each) => each.name === name);
    return entry ?? (isKey ? this.codeNames().find(name) : undefined);
  }

  private names(): Names {
    const { here, spot } = this;
    switch (spot.kind) {
      case 'code':
        return this.codeNames();
      case 'view':
        return viewNames(here, spot.call);
      case 'data':
        return {
          list: () =>
            takenBy(
              here.viewsNamed(spot.call, spot.view).flatMap((view) => here.read(view) ?? []),
              here.analysis,
            ),
        };
      case 'block':
        return blockNames(here);
      case 'widget':
        return widgetNames(here);
      case 'prop':
        return new NamedWidget(here, spot.widget).props(spot.isAttribute);
      case 'value':
        return { list: () => new NamedWidget(here, spot.widget).choices(spot.prop) };
      case 'slot':
        return { list: () => new NamedWidget(here, spot.widget).slots() };
      case 'part':
        return { list: () => new NamedWidget(here, spot.widget).parts() };
      case 'skin':
        return { list: () => new NamedWidget(here, spot.widget).skins() };
      case 'route':
        return routeNames(here);
      case 'asset':
        return assetNames(here);
      case 'bundle':
        return bundleNames(here);
      case 'message':
        return messageNames(here, spot.category);
      default:
        return { list: () => [] };
    }
  }

  private codeNames(): CodeNames {
    return new CodeNames(this.here, this.document.text, this.spot, (text) => this.outlineOf(text));
  }

  private outlineOf(text: string): Outline {
    return new Outline(text, this.marks, this.isHtml);
  }
}
