import { type Connection, MessageType, ShowMessageNotification } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { OpenFile } from '../channel.js';
import { SiteSession } from './site-session.js';

/** A keystroke often brings a request for completion, which should not have to wait for the check. */
const PAUSE_MS = 10;

/** The open documents of one site, and the findings that the editor has been given for them. */
export class SiteDocuments {
  readonly session: SiteSession;
  /** By path. */
  readonly documents = new Map<string, TextDocument>();
  /** What was last sent, by URI, with the version of the document. */
  private readonly published = new Map<string, string>();
  private isStale = false;
  private isRunning = false;

  constructor(
    root: string,
    isWatched: boolean,
    private readonly connection: Connection,
    private readonly inform: (message: string) => void,
  ) {
    const files = (): OpenFile[] =>
      Array.from(this.documents, ([file, each]) => ({ file, uri: each.uri, text: each.getText() }));
    this.session = new SiteSession(root, isWatched, files, {
      changed: () => this.refresh(),
      warn: (message) => show(connection, MessageType.Error, message),
      inform,
      log: (text) => connection.console.log(text),
    });
  }

  update(file: string, document: TextDocument): void {
    this.documents.set(file, document);
    this.refresh();
  }

  remove(file: string): void {
    const { uri } = this.documents.get(file)!;
    this.documents.delete(file);
    for (const each of this.documents.size === 0 ? new Set([uri, ...this.published.keys()]) : [uri]) this.clear(each);
    this.refresh();
  }

  private refresh(): void {
    this.isStale = true;
    if (this.isRunning) return;
    this.isRunning = true;
    setTimeout(() => void this.checkUntilFresh(), PAUSE_MS);
  }

  /** Edits that come during a check are all served by the next one. */
  private async checkUntilFresh(): Promise<void> {
    while (this.isStale && this.documents.size > 0) {
      this.isStale = false;
      await this.check().catch(
        ({ message }: Error) => this.documents.size > 0 && this.inform(`The check failed. ${message}`),
      );
    }
    this.isRunning = false;
  }

  private async check(): Promise<void> {
    // Versions start again when a file is reopened, so only its text tells whether findings still fit it.
    const texts = new Map(Array.from(this.documents.values(), (each) => [each.uri, each.getText()]));
    const found = await this.session.ask('diagnostics');
    if (this.documents.size === 0) return;
    const now = new Map(Array.from(this.documents.values(), (each) => [each.uri, each]));
    for (const uri of this.published.keys()) if (!(uri in found) && !now.has(uri)) this.clear(uri);
    for (const [uri, diagnostics] of Object.entries(found)) {
      const version = now.get(uri)?.version;
      const sent = JSON.stringify([version, diagnostics]);
      if (now.get(uri)?.getText() !== texts.get(uri) || sent === this.published.get(uri)) continue;
      this.published.set(uri, sent);
      void this.connection.sendDiagnostics({ uri, version, diagnostics });
    }
  }

  private clear(uri: string): void {
    this.published.delete(uri);
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
  }
}

/** As a notification. The library's own methods send a request, which Neovim answers with a prompt. */
export function show(connection: Connection, type: MessageType, message: string): void {
  void connection.sendNotification(ShowMessageNotification.type, { type, message: `Mullion: ${message}` });
}
