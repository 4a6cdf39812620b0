import type { ServerResponse } from 'node:http';
import type { Http2Session } from 'node:http2';
import type { Server, Socket } from 'node:net';

/** What Node's HTTP server keeps on a socket. Its own `closeIdleConnections` spares any that has not had a request. */
interface HttpSocket extends Socket {
  /** Missing once the connection has been upgraded, and under HTTP/2. */
  parser?: unknown;
  _httpMessage?: MarkedResponse | null;
}

type MarkedResponse = ServerResponse & { [OWNER]?: Connections };

const OWNER = Symbol('mullion.owner');

/** While closing, a body that pauses for this many milliseconds is given up. */
const LAST_PAUSE = 500;

/** A server's open connections. In a host's server, those that its own routes are using are never touched. */
export class Connections {
  readonly #sockets = new Set<HttpSocket>();
  /** By the client's address, which is all that ties a TLS socket to the plain one under it. */
  readonly #handshakes = new Map<string, Socket>();
  readonly #sessions = new Set<Http2Session>();
  readonly #progress = new WeakMap<Socket, { bytes: number; at: number }>();

  constructor(private readonly ownsServer: boolean) {}

  /** Whether one of the site's requests is still being received or answered. */
  get isBusy(): boolean {
    return [...this.#sockets].some(({ _httpMessage: response }) => response && this.#isOurs(response));
  }

  watch(server: Server): void {
    // Node calls this as it closes, and its own takes a response that is written but not yet sent for idle.
    if (this.ownsServer) Object.assign(server, { closeIdleConnections: () => this.#dropUnused() });
    server.on('session', (session: Http2Session) => keepUntilClosed(this.#sessions, session));
    if (!('setSecureContext' in server)) {
      server.on('connection', (socket) => keepUntilClosed(this.#sockets, socket));
      return;
    }
    server.on('connection', (socket) => {
      const address = addressOf(socket);
      this.#handshakes.set(address, socket);
      socket.once('close', () => this.#handshakes.delete(address));
    });
    server.on('secureConnection', (socket: Socket) => {
      this.#handshakes.delete(addressOf(socket));
      keepUntilClosed(this.#sockets, socket);
    });
  }

  /** Notes that the site, and not the host, gives this response. */
  claim(response: MarkedResponse): void {
    response[OWNER] = this;
  }

  /** Ends the connections that are between requests, have not sent a whole head, or have stalled in a body. */
  dropIdle(): void {
    for (const socket of this.#handshakes.values()) socket.destroy();
    // A session stays open until its streams have ended.
    for (const session of this.#sessions) session.close();
    this.#dropUnused();
    for (const socket of this.#sockets) {
      const response = socket._httpMessage;
      if (response && this.#isOurs(response) && this.#hasStalled(socket, response)) socket.destroy();
    }
  }

  /** Ends the site's connections, whatever they are doing. */
  cut(): void {
    for (const socket of this.#sockets) if (this.#isOurs(socket._httpMessage)) socket.destroy();
  }

  #dropUnused(): void {
    for (const socket of this.#sockets) if (socket.parser && !socket._httpMessage) socket.destroy();
  }

  #isOurs(response: HttpSocket['_httpMessage']): boolean {
    return this.ownsServer || response?.[OWNER] === this;
  }

  #hasStalled(socket: Socket, { req: request, headersSent }: ServerResponse): boolean {
    if (request.complete || headersSent) return false;
    const last = this.#progress.get(socket);
    const now = performance.now();
    // Bytes that wait to be read mean that the server is the slow one.
    if (last?.bytes === socket.bytesRead && request.readableLength === 0) return now - last.at > LAST_PAUSE;
    this.#progress.set(socket, { bytes: socket.bytesRead, at: now });
    return false;
  }
}

function keepUntilClosed<Item extends NodeJS.EventEmitter>(items: Set<Item>, item: Item): void {
  items.add(item);
  item.once('close', () => items.delete(item));
}

function addressOf({ remoteAddress, remotePort }: Socket): string {
  return `${remoteAddress} ${remotePort}`;
}
