import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver/node';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** A client of the built language server, over the real protocol. It cannot watch files. The benchmark uses it too. */
export class Editor {
  readonly server;
  readonly connection: lsp.MessageConnection;
  /** The last that were published, by path. */
  readonly published = new Map<string, lsp.PublishDiagnosticsParams>();
  readonly shown: string[] = [];
  readonly logged: string[] = [];
  /** What could not be read as a message. */
  readonly garbled: unknown[] = [];
  private readonly versions = new Map<string, number>();
  /** No version is used twice, or findings that were on their way when a file closed would pass for new ones. */
  private edits = 0;
  private readonly news = new EventEmitter();

  constructor(env: Record<string, string> = {}) {
    const args = [CLI, 'lsp', '--stdio', `--clientProcessId=${process.pid}`];
    this.server = spawn(process.execPath, args, {
      env: { ...process.env, ...env },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    const connection = (this.connection = lsp.createMessageConnection(this.server.stdout, this.server.stdin));
    connection.onError((error) => this.garbled.push(error));
    connection.onNotification(
      'window/showMessage',
      ({ message }: lsp.ShowMessageParams) => void this.shown.push(message),
    );
    connection.onNotification(
      'window/logMessage',
      ({ message }: lsp.LogMessageParams) => void this.logged.push(message),
    );
    connection.onNotification('textDocument/publishDiagnostics', (params: lsp.PublishDiagnosticsParams) => {
      this.published.set(fileURLToPath(params.uri), params);
      this.news.emit('published');
    });
    connection.listen();
  }

  async initialize(root: string, capabilities: lsp.ClientCapabilities = {}): Promise<void> {
    await this.connection.sendRequest('initialize', {
      processId: null,
      rootUri: pathToFileURL(root).href,
      capabilities,
    });
    await this.connection.sendNotification('initialized', {});
  }

  /** Opens a file with this text, or replaces its text. Nothing is saved. */
  async type(file: string, text: string): Promise<void> {
    const isNew = !this.versions.has(file);
    const version = ++this.edits;
    this.versions.set(file, version);
    const textDocument = { uri: pathToFileURL(file).href, version };
    await (isNew
      ? this.connection.sendNotification('textDocument/didOpen', {
          textDocument: { ...textDocument, languageId: 'eta', text },
        })
      : this.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] }));
  }

  async close(file: string): Promise<void> {
    this.versions.delete(file);
    await this.connection.sendNotification('textDocument/didClose', {
      textDocument: { uri: pathToFileURL(file).href },
    });
  }

  get openFiles(): string[] {
    return [...this.versions.keys()];
  }

  /** Types a text, and waits for its findings. */
  async check(file: string, text: string): Promise<lsp.Diagnostic[]> {
    this.published.delete(file);
    await this.type(file, text);
    while (this.published.get(file)?.version !== this.versions.get(file)) await once(this.news, 'published');
    return this.published.get(file)!.diagnostics;
  }

  /** Types a text in which `¦` marks the cursor, and makes a request there. */
  async ask<Result>(method: string, file: string, marked: string): Promise<Result> {
    await this.type(file, marked.replace('¦', ''));
    const lines = marked.split('¦')[0]!.split(/\r\n?|\n/);
    const position = { line: lines.length - 1, character: lines.at(-1)!.length };
    return this.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: pathToFileURL(file).href },
      position,
      range: { start: position, end: position },
      context: { diagnostics: [] },
      options: { tabSize: 2, insertSpaces: true },
    });
  }

  /** Resolves to the exit code. */
  async quit(): Promise<unknown> {
    const ended = once(this.server, 'exit');
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    return ((await ended) as unknown[])[0];
  }
}
