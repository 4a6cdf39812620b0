import path from 'node:path';
import { pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { readManifest } from '../../cli/own-package.js';
import { type Answer, COMMANDS, type Questions } from '../channel.js';
import { Ending } from './ending.js';
import { adaptAction, adaptItem, adaptMessage } from './old-clients.js';
import { show } from './site-documents.js';
import { pathOf, Workspace } from './workspace.js';

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: [...`.$'"<:/@`] },
  hoverProvider: true,
  definitionProvider: true,
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix, lsp.CodeActionKind.Refactor] },
  executeCommandProvider: { commands: Object.values(COMMANDS) },
  documentFormattingProvider: true,
};

/** Speaks the protocol on stdin and stdout. The process ends when the editor says so, or is gone. */
export function serve(): void {
  const ending: Ending = new Ending(() => workspace.close());
  const connection = lsp.createConnection(ending.input, process.stdout, {
    messageStrategy: { handleMessage: (message, next) => ending.handleMessage(adaptMessage(message), next) },
  });
  const documents = new lsp.TextDocuments(TextDocument);
  const workspace = new Workspace(connection);
  let client: lsp.ClientCapabilities = {};

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    client = capabilities;
    workspace.folder = pathOf(workspaceFolders?.[0]?.uri ?? rootUri ?? '');
    return { capabilities: CAPABILITIES, serverInfo: { name: 'mullion', version: readManifest().version } };
  });
  connection.onInitialized(() => {
    // The server watches too, but on a network drive or in a container only the editor may see a change.
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = [{ globPattern: '**/*.{eta,ejs,ts,js,mjs,json,css}' }];
    connection.client.register(lsp.DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
  });
  connection.onShutdown(() => workspace.close());

  documents.onDidChangeContent(({ document }) => workspace.update(document));
  documents.onDidClose(({ document }) => workspace.remove(document.uri));
  documents.onDidSave(({ document }) => workspace.notice(document.uri, true));
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri, type } of changes) workspace.notice(uri, type === lsp.FileChangeType.Changed);
  });

  const askAt = <Method extends 'completion' | 'hover' | 'definition'>(
    method: Method,
    { textDocument, position }: lsp.TextDocumentPositionParams,
  ): Promise<Answer<Method>> | null => {
    const { site, file } = workspace.find(textDocument.uri) ?? {};
    return site?.session.ask(method, ...([{ file, position }] as Parameters<Questions[Method]>)) ?? null;
  };
  connection.onHover((params) => askAt('hover', params));
  connection.onDefinition((params) => askAt('definition', params));
  connection.onCompletion(async (params) => {
    const list = await askAt('completion', params);
    return list && { ...list, items: list.items.map((item) => adaptItem(item, client)) };
  });
  connection.onCodeAction(async ({ textDocument, range, context }) => {
    const { site, file } = workspace.find(textDocument.uri) ?? {};
    const isWanted = ({ kind }: lsp.CodeAction): boolean =>
      context?.only?.some((each) => kind!.startsWith(each)) ?? true;
    const actions = (await site?.session.ask('actions', file!, range)) ?? [];
    return actions.filter(isWanted).map((action) => adaptAction(action, client));
  });
  connection.onDocumentFormatting(({ textDocument, options }) => {
    const { site, file } = workspace.find(textDocument.uri) ?? {};
    return site?.session.ask('format', file!, { ...options }) ?? null;
  });
  connection.onExecuteCommand(async ({ command, arguments: args = [] }) => {
    if (command === COMMANDS.edit) await connection.workspace.applyEdit(args[0] as lsp.WorkspaceEdit);
    else await addView(command, args as string[]);
    return null;
  });

  /** The server writes the file itself: Neovim 0.7 cannot make a folder for one, and an override has a record too. */
  async function addView(command: string, [uri = '', name, theme]: (string | undefined)[]): Promise<void> {
    const session = workspace.find(uri)?.site.session;
    if (session === undefined || typeof name !== 'string' || !Object.values(COMMANDS).includes(command)) {
      const problem = `"${command}" is not a command with the arguments of a code action on an open file.`;
      throw new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, problem);
    }
    const writing =
      command === COMMANDS.create ? session.write('create', name) : session.write('override', name, theme ?? null);
    const file = await writing.catch((error: Error) => {
      throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, error.message);
    });
    session.notice(file, false);
    if (client.window?.showDocument?.support)
      connection.window.showDocument({ uri: pathToFileURL(file).href, takeFocus: true }).catch(() => {});
    else show(connection, lsp.MessageType.Info, `Created ${path.relative(workspace.folder ?? '', file)}.`);
  }

  documents.listen(connection);
  connection.listen();
}
