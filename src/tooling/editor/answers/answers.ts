import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Lsp from 'vscode-languageserver';
import { DiagnosticSeverity } from 'vscode-languageserver';
import { MullionError } from '../../../core/errors.js';
import { DEFAULT_MARKS } from '../../../view/compiler/syntax/tags.js';
import type { Finding } from '../../check/findings.js';
import { readSource } from '../../check/load-failure.js';
import { copyView } from '../../cli/override.js';
import { writeNewFiles } from '../../cli/write-files.js';
import { mayBeTemplate, type Point, type Questions } from '../channel.js';
import { errors } from '../errors.js';
import { code, type Entry, type Place } from '../names/entry.js';
import { Surroundings } from '../names/surroundings.js';
import { Document } from '../site/document.js';
import type { KeptSite } from '../site/kept-site.js';
import { fixesIn, overridesAt } from './actions.js';
import { Cursor } from './cursor.js';
import { toDiagnostic } from './diagnostics.js';
import { Markup } from './markup.js';

/** Answers an editor's questions about a site, in the protocol's terms. */
export class Answers implements Questions {
  constructor(
    private readonly site: KeptSite,
    /** Set if the site's code must not be run. */
    private readonly stopped: string | undefined,
  ) {}

  diagnostics(): Record<string, Lsp.Diagnostic[]> {
    const { site } = this;
    const { documents } = site.overlay;
    const closed = site.loadFindings.map((finding) => site.pathOf(finding)).filter((file) => !documents.has(file));
    const read = (file: string): Document =>
      new Document({ file, uri: pathToFileURL(file).href, text: readSource(file, site.basePath).text });
    return Object.fromEntries(
      [...documents.values(), ...closed.map(read)].map((document) => [document.uri, this.diagnosticsOf(document)]),
    );
  }

  completion({ file, position }: Point): Lsp.CompletionList | null {
    const document = this.template(file);
    if (document === undefined) return null;
    const cursor = new Cursor(new Surroundings(this.site, file), document, document.offsetAt(position));
    const { spot, offset } = cursor;
    const toItems = (entries: Entry[], range: Lsp.Range): Lsp.CompletionItem[] =>
      entries.map(({ name, kind, detail, notes }, index) => ({
        label: name,
        kind,
        detail,
        documentation: notes ? { kind: 'markdown', value: notes } : undefined,
        sortText: String(index).padStart(5, '0'),
        textEdit: { range, newText: spell(name, spot) },
      }));
    // Which views and routes are listed depends on how the name starts.
    const isIncomplete = spot.kind === 'view' || spot.kind === 'route';
    if (spot.kind !== 'markup')
      return { isIncomplete, items: toItems(cursor.list(), document.range(spot.start, spot.end)) };
    if (!cursor.isHtml) return null;
    const markup = new Markup(cursor);
    const { start, entries } = markup.elements();
    const elements = toItems(entries, document.range(start, offset)).map((item) => ({ ...item, sortText: undefined }));
    return { isIncomplete, items: [...markup.complete(), ...elements] };
  }

  hover(point: Point): Lsp.Hover | null {
    const cursor = this.cursorOn(point);
    if (cursor === undefined) return null;
    const { spot, document, isHtml } = cursor;
    if (spot.kind === 'markup') return isHtml ? new Markup(cursor).hover() : null;
    const entry = cursor.find();
    if (entry === undefined) return null;
    const heading = entry.detail === undefined ? code(entry.name) : `\`\`\`typescript\n${entry.detail}\n\`\`\``;
    const value = `${heading}\n\n${entry.notes ?? ''}`.trim();
    return { contents: { kind: 'markdown', value }, range: document.range(spot.start, spot.end) };
  }

  definition(point: Point): Lsp.Location[] {
    const locations = (this.cursorOn(point)?.find()?.places ?? []).map((place) => this.locate(place));
    return [...new Map(locations.map((each) => [JSON.stringify(each), each])).values()];
  }

  actions(file: string, range: Lsp.Range): Lsp.CodeAction[] {
    const { site } = this;
    const document = site.overlay.documents.get(file);
    if (document === undefined) return [];
    const cursor = this.cursorOn({ file, position: range.start });
    const fixes = fixesIn(this.findingsIn(document), range, document, site, cursor?.marks ?? DEFAULT_MARKS);
    return [...fixes, ...(cursor && site.loadFindings.length === 0 ? overridesAt(cursor) : [])];
  }

  async format(file: string, { tabSize, insertSpaces }: Lsp.FormattingOptions): Promise<Lsp.TextEdit[]> {
    const document = this.template(file);
    if (document === undefined) return [];
    // The formatter reads the configuration.
    if (this.stopped !== undefined) throw errors.MULLION_SITE_STOPPED(this.stopped);
    const { formatTemplate } = await import('../../format/format-template.js');
    const defaults = { tabWidth: tabSize, useTabs: insertSpaces === false };
    const formatted = await formatTemplate(document.written, file, { defaults }).catch((error: object) => {
      // Text that does not parse has a finding that says so.
      if (error instanceof MullionError && 'at' in error) return document.written;
      throw error as Error;
    });
    return document.editsTo(formatted);
  }

  override(view: string, theme: string | null): string {
    return copyView(this.site.subject.open.site, view, { theme: theme ?? undefined });
  }

  create(name: string): string {
    writeNewFiles(this.site.basePath, { [name]: '' });
    return path.resolve(this.site.basePath, name);
  }

  /** An empty list says that a template has no mistakes, which is not known while the site does not load. */
  private diagnosticsOf(document: Document): Lsp.Diagnostic[] {
    const { failure } = this.site;
    const found = this.findingsIn(document).map((finding) => toDiagnostic(finding, document));
    if (found.length > 0 || failure === undefined || !mayBeTemplate(document.file)) return found;
    const { code, message } = errors.MULLION_NOT_CHECKED(failure);
    return [
      { range: document.range(0, 0), severity: DiagnosticSeverity.Information, code, source: 'mullion', message },
    ];
  }

  /** A class is checked as it is on disk, so its findings fit only while it is saved. */
  private findingsIn({ file, text }: Document): Finding[] {
    const isStale = !mayBeTemplate(file) && readSource(file, this.site.basePath).text !== text;
    return isStale ? [] : this.site.findingsIn(file);
  }

  private template(file: string): Document | undefined {
    return mayBeTemplate(file) ? this.site.overlay.documents.get(file) : undefined;
  }

  private cursorOn({ file, position }: Point): Cursor | undefined {
    const document = this.template(file);
    return document && Cursor.on(new Surroundings(this.site, file), document, document.offsetAt(position));
  }

  private locate({ file, source, at = 0 }: Place): Lsp.Location {
    const open = this.site.overlay.documents.get(file);
    const { line, column } = source?.position(at) ?? { line: 1, column: 1 };
    const length = /^['"]?[\p{ID_Continue}$]*/u.exec(source?.text.slice(at, at + 200) ?? '')![0].length;
    const start = open?.range(open.offsetOf({ line, column }), 0).start ?? { line: line - 1, character: column - 1 };
    const range = { start, end: { ...start, character: start.character + length } };
    return { uri: open?.uri ?? pathToFileURL(file).href, range };
  }
}

/** A name as it must be written in a string, or as a key. */
function spell(name: string, { quote, isKey }: Cursor['spot']): string {
  const escaped = (mark: string): string =>
    name.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`).replaceAll('\n', '\\n');
  if (quote !== undefined) return escaped(quote);
  return isKey && !/^[\p{ID_Continue}$]+$/u.test(name) ? `'${escaped("'")}'` : name;
}
