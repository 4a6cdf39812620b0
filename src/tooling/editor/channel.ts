import type * as Lsp from 'vscode-languageserver';
import type { Sources } from '../dev/channel.js';

/** The variable that makes `mullion lsp` a site's own process. It holds an `Assignment`, as JSON. */
export const SITE_VARIABLE = 'MULLION_LSP_SITE';

export interface Assignment {
  root: string;
  /** An empty folder, which is removed when the process ends. */
  scratch: string;
  /** How an earlier process stopped. If this is set, none of the site's code is run. */
  stopped?: string;
}

export interface OpenFile {
  file: string;
  uri: string;
  text: string;
}

export const COMMANDS = { override: 'mullion.overrideView', create: 'mullion.createView', edit: 'mullion.applyEdit' };

export interface Point {
  file: string;
  position: Lsp.Position;
}

/** What a site's process can be asked. */
export interface Questions {
  /** By URI. Besides the open files, it has the one that keeps the site from loading. */
  diagnostics(): Record<string, Lsp.Diagnostic[]>;
  completion(point: Point): Lsp.CompletionList | null;
  hover(point: Point): Lsp.Hover | null;
  definition(point: Point): Lsp.Location[];
  actions(file: string, range: Lsp.Range): Lsp.CodeAction[];
  format(file: string, options: Lsp.FormattingOptions): Promise<Lsp.TextEdit[]>;
  /** Returns the new file, as `create` does. */
  override(view: string, theme: string | null): string;
  create(name: string): string;
}

export type Answer<Method extends keyof Questions> = Awaited<ReturnType<Questions[Method]>>;

/** A question brings all that the editor knows, so a new process can take over at any moment. */
export interface Question {
  id: number;
  method: keyof Questions;
  args: unknown[];
  files: OpenFile[];
  /** It differs once a file on disk has changed. */
  diskVersion: number;
}

export interface Loaded {
  sources: Sources;
  /** Why the site did not load. */
  failure?: string;
  /** Why there are no types. */
  untyped?: string;
}

export type Message =
  /** The site's own code runs from `loading` until `opened`. */
  | { type: 'loading' }
  | { type: 'opened' }
  | ({ type: 'loaded' } & Loaded)
  | { type: 'threw'; message: string }
  | { type: 'answer'; id: number; result?: unknown; error?: string };

/** Whether a file may be a template. An editor may also open a site's classes and settings with this server. */
export function mayBeTemplate(file: string): boolean {
  return !/\.(?:[cm]?[jt]sx?|json|css|env)$/.test(file);
}
