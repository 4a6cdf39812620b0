import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import { BUILT_IN_VIEWS } from '../../../view/files/view-roots.js';
import { TOOLS_PATH } from '../channel.js';

export const RELOAD_PATH = `${TOOLS_PATH}/reload`;

/** What a page starts with, as far as its head. Nothing may come before a doctype. */
const OPENING =
  /^(?:\xEF\xBB\xBF)?(?:\s*(?:<!--[^]*?-->|<\?xml[^>]*>|<!doctype[^>]*>|<(?:html|head)(?:\s(?:[^>"']|"[^"]*"|'[^']*')*)?>))*/i;

/** Gives the script's tag for a page with this status and content security policy. */
export type Tag = (status: number, policy?: string) => string;

/** Tells open pages that they are out of date. WebSockets do not count against a browser's six connections to a host. */
export class LiveReload {
  /** A page is reloaded when `version` changes, and loads its stylesheets again when `styles` does. */
  private readonly latest = { version: newVersion(), styles: newVersion() };
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: 1024 });
  private readonly script = readFileSync(path.join(BUILT_IN_VIEWS, 'dev/reload.js'));

  announce(changed: 'version' | 'styles' = 'version'): void {
    this.latest[changed] = newVersion();
    for (const socket of this.sockets.clients) socket.send(JSON.stringify(this.latest));
  }

  accept(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    this.sockets.handleUpgrade(request, socket, head, (page) =>
      page.on('error', () => undefined).send(JSON.stringify(this.latest)),
    );
  }

  sendScript(response: ServerResponse): void {
    response.writeHead(200, { 'content-type': 'text/javascript', 'cache-control': 'no-store' }).end(this.script);
  }

  /** Call it before a page is rendered, so that a change in the meantime is not missed. It gives the page's tag. */
  tagFor({ method }: IncomingMessage): Tag {
    const { version, styles } = this.latest;
    const data = `data-version="${version}" data-styles="${styles}"${method === 'GET' ? '' : ' data-posted'}`;
    return (status, policy = '') => {
      const nonce = /'nonce-([\w+/=-]+)'/.exec(policy)?.[1];
      return `<script async src="${RELOAD_PATH}" ${data}${status >= 500 ? ' data-failed' : ''}${nonce === undefined ? '' : ` nonce="${nonce}"`}></script>`;
    };
  }

  close(): void {
    for (const socket of this.sockets.clients) socket.terminate();
  }
}

/** Whether a browser is loading a page, as opposed to a script asking for a part of one. */
export function isNavigation({ headers, method }: IncomingMessage): boolean {
  const destination = headers['sec-fetch-dest'];
  if (method === 'HEAD') return false;
  if (destination !== undefined) return destination === 'document' || destination === 'iframe';
  // Over plain HTTP, browsers send that header to localhost only.
  return headers['upgrade-insecure-requests'] === '1';
}

/** At the start, where neither a slow stream nor an element that was left open can keep it from running. */
export function withTag(start: Buffer, tag: string): Buffer {
  const at = OPENING.exec(start.toString('latin1', 0, 8192))![0].length;
  return Buffer.concat([start.subarray(0, at), Buffer.from(tag), start.subarray(at)]);
}

function newVersion(): string {
  return randomBytes(6).toString('hex');
}
