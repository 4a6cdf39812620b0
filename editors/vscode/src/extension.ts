import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { commands, type ExtensionContext, type TextDocument, window, workspace } from 'vscode';
import { type Executable, ExecuteCommandRequest, LanguageClient } from 'vscode-languageclient/node.js';
import { findServer, type Server } from './find-server.js';

const LANGUAGES = ['eta', 'eta-xml', 'eta-text', 'ejs'];

/** By the folder that each serves. */
const clients = new Map<string, LanguageClient>();
let hasAdvised = false;

export function activate({ subscriptions }: ExtensionContext): void {
  const serveAll = (): void => workspace.textDocuments.forEach(serve);
  subscriptions.push(
    workspace.onDidOpenTextDocument(serve),
    workspace.onDidGrantWorkspaceTrust(serveAll),
    commands.registerCommand('mullion.restartServer', () => deactivate().then(serveAll)),
  );
  serveAll();
}

export async function deactivate(): Promise<void> {
  const running = [...clients.values()];
  clients.clear();
  await Promise.allSettled(running.map((client) => client.dispose()));
}

function serve({ uri, languageId }: TextDocument): void {
  // The server runs the site's code, and trust covers only the workspace's own folders.
  if (!workspace.isTrusted || workspace.getWorkspaceFolder(uri) === undefined) return;
  if (uri.scheme !== 'file' || !LANGUAGES.includes(languageId)) return;
  if ([...clients.keys()].some((root) => uri.fsPath.startsWith(root + path.sep))) return;
  const server = findServer(uri.fsPath);
  if (server !== undefined) return start(server);
  // Most `.ejs` files belong to sites that do not use Mullion.
  if (languageId === 'ejs' || hasAdvised) return;
  hasAdvised = true;
  void window.showInformationMessage(
    'Mullion is not installed in this project. Run "npm install", then "Mullion: Restart the language server".',
  );
}

function start(server: Server): void {
  const folder = server.root.replaceAll(path.sep, '/').replace(/[[\]{}*?]/g, '[$&]');
  const documentSelector = LANGUAGES.map((language) => ({ scheme: 'file', language, pattern: `${folder}/**` }));
  const client = new LanguageClient('mullion', 'Mullion', commandFor(server), {
    documentSelector,
    middleware: { executeCommand: (command, args, next) => route(command, args) ?? (next(command, args) as unknown) },
  });
  // The editor takes each command only once, so the first client has them for all.
  if (clients.size > 0) client.getFeature(ExecuteCommandRequest.method).register = () => undefined;
  clients.set(server.root, client);
  // The client shows a failure itself, with the server's output.
  client.start().catch(() => undefined);
}

/** Sends a command to the server of the file that is being edited. */
function route(command: string, args: unknown[]): Promise<unknown> | undefined {
  const file = window.activeTextEditor?.document.uri.fsPath ?? '';
  const [, client] = [...clients].find(([root]) => file.startsWith(root + path.sep)) ?? [];
  return client?.sendRequest(ExecuteCommandRequest.type, { command, arguments: args });
}

/** The site's native modules are built for the Node on the PATH, which need not match the editor's. */
function commandFor({ root, script }: Server): Executable {
  const node = workspace.getConfiguration('mullion').get<string>('nodePath') || 'node';
  const args = [script, 'lsp', '--stdio'];
  if (node !== 'node' || spawnSync(node, ['--version']).status === 0)
    return { command: node, args, options: { cwd: root } };
  return {
    command: process.execPath,
    args,
    options: { cwd: root, env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' } },
  };
}
