import { createHash } from 'node:crypto';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Connection, ErrorCodes, MessageType, ResponseError } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { isMullions } from '../../../view/files/view-roots.js';
import { show, SiteDocuments } from './site-documents.js';
import { findSiteRoot } from './site-root.js';

/** How long a site stays loaded with no file open. People often close one view before they open the next. */
const LINGER_MS = 120_000;

export interface Placed {
  file: string;
  site: SiteDocuments;
}

/** Tells which site each open document belongs to. */
export class Workspace {
  /** Where a document that has no path is taken to be. */
  folder: string | undefined;
  private readonly sites = new Map<string, SiteDocuments>();
  private readonly placed = new Map<string, Placed & { root: string }>();
  private readonly told = new Set<string>();
  private closed: Promise<unknown> | undefined;

  constructor(private readonly connection: Connection) {}

  find(uri: string): Placed | undefined {
    if (this.closed !== undefined) throw new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.');
    return this.placed.get(uri);
  }

  update(document: TextDocument): void {
    if (this.closed !== undefined) return;
    const { file, site } = this.placed.get(document.uri) ?? this.place(document.uri);
    site.update(file, document);
  }

  remove(uri: string): void {
    const { file, site, root } = this.placed.get(uri) ?? {};
    if (site === undefined) return;
    this.placed.delete(uri);
    site.remove(file!);
    setTimeout(() => {
      if (site.documents.size > 0 || this.sites.get(root!) !== site) return;
      void site.session.close();
      this.sites.delete(root!);
    }, LINGER_MS);
  }

  notice(uri: string, isEdit: boolean): void {
    const file = pathOf(uri);
    for (const { session } of file === undefined ? [] : this.sites.values()) session.notice(file!, isEdit);
  }

  /** Resolves when the sites' processes have ended. */
  async close(): Promise<void> {
    for (const site of this.sites.values()) site.documents.clear();
    this.closed ??= Promise.all(Array.from(this.sites.values(), ({ session }) => session.close()));
    this.sites.clear();
    this.placed.clear();
    await this.closed;
  }

  private place(uri: string): Placed {
    const unnamed = `untitled-${createHash('sha1').update(uri).digest('hex').slice(0, 8)}.eta`;
    const named = pathOf(uri);
    const file = named ?? path.join(this.folder ?? tmpdir(), 'views', unnamed);
    // A built-in view is reached from a site, which is where its override would go.
    const found = (isMullions(file) ? [...this.placed.values()].at(-1)?.root : undefined) ?? findSiteRoot(file);
    const root = found ?? path.dirname(file);
    let site = this.sites.get(root);
    if (site === undefined) {
      const isWatched = found !== undefined && (named ?? this.folder) !== undefined;
      this.sites.set(root, (site = new SiteDocuments(root, isWatched, this.connection, (text) => this.inform(text))));
    }
    this.placed.set(uri, { file, site, root });
    return { file, site };
  }

  private inform(message: string): void {
    if (this.told.size < this.told.add(message).size) show(this.connection, MessageType.Warning, message);
  }
}

export function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}
