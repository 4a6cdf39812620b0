// What a response can be told to send in place of a body. `prepare` carries it out.
import type { Readable } from 'node:stream';
import type { UrlValue } from '../../core/url-values.js';
import type { Html } from '../../html/html.js';
import type { UrlParams } from '../routing/params.js';

/** A URL (empty for the current one), or a route with its parameters. */
export type RedirectTarget = UrlValue | { route: string; params?: UrlParams | null; anchor?: string };

export interface Redirect {
  kind: 'redirect';
  to: RedirectTarget;
  anchor?: string;
  /** Whether the site chose the status. */
  hasOwnStatus?: boolean;
}

export interface DownloadOptions {
  /** By default it follows from the name. */
  mimeType?: string;
  /** Lets the browser show the file instead of saving it. */
  inline?: boolean;
}

export interface FileOptions extends DownloadOptions {
  /** A folder that the path starts in and may not leave. Give it whenever a visitor chooses the path. */
  root?: string;
}

export interface StreamOptions extends DownloadOptions {
  /** In bytes. */
  size?: number;
}

export interface XSendFileOptions extends DownloadOptions {
  /** `X-Sendfile` by default; nginx wants `X-Accel-Redirect`. */
  xHeader?: string;
}

export type Download =
  | { kind: 'public'; path: string; content?: Buffer; cacheControl?: string }
  | { kind: 'file'; path: string; name: string | undefined; options: FileOptions }
  | { kind: 'handover'; path: string; name: string | undefined; options: XSendFileOptions }
  | { kind: 'content'; content: string | Uint8Array | Html; name: string; options: DownloadOptions }
  | { kind: 'stream'; stream: Readable; name: string; options: StreamOptions };
