import type { ExceptionReport } from '../../server/application/debug/exception-report.js';

/** The variable that makes `mullion dev` the site's own process. It holds the socket to listen on. */
export const SOCKET_VARIABLE = 'MULLION_DEV_SOCKET';

/** The variable that makes that process Vite's in place of the site's. It holds the `ViteJob`, as JSON. */
export const VITE_VARIABLE = 'MULLION_DEV_VITE';

/** The header in which the supervisor passes on the visitor's address. */
export const ADDRESS_HEADER = 'x-mullion-dev-address';

export const TOOLS_PATH = '/_mullion';

export const VITE_PATH = `${TOOLS_PATH}/vite/`;

/** A site's wish for Vite's development server. */
export interface ViteJob {
  /** Where Vite's configuration is. */
  folder: string;
  basePath: string;
  runtimePath: string;
}

/** What a site has read, besides what lies in its folder. */
export interface Sources {
  /** Folders and files to watch. */
  paths: string[];
  /** The modules that it has loaded, JSON files among them. */
  modules: string[];
  /** Whether one of those may start a thread or a process, which loads code of its own. */
  mayRunOthers: boolean;
  /** The files that it has read as templates. */
  templates: string[];
  /** Where the folders are that an option can move, by their usual names. */
  folders: Record<'widgets' | 'themes', string>;
  runtimePath: string;
}

/** What the site's process tells the supervisor. */
export type Message =
  | { type: 'ready'; name: string; baseUrl: string; vite?: ViteJob }
  | { type: 'sources'; sources: Sources }
  | { type: 'served'; files: string[] }
  | { type: 'failed'; report: ExceptionReport };
