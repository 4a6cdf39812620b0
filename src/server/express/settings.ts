import path from 'node:path';
import type { Application } from 'express';
import type { HostedSites, HostSettings } from '../hosting/hosted-sites.js';
import { errors } from './errors.js';

/** A middleware, and the application that uses it. */
export interface Mount {
  readonly sites: HostedSites;
  readonly app: Application;
}

/** Express's own default for `views` is in the working directory as of start-up. */
const DEFAULT_VIEWS = path.resolve('views');

/** The `views` and `view cache` of the application that is rendering, which may be one inside the middleware's. */
export function settingsOf(app: Application, { sites, app: owner }: Mount): HostSettings {
  const { views, 'view cache': isCached } = app.settings as { views?: string | string[]; 'view cache'?: unknown };
  const { viewPath, basePath } = sites.options;
  const isDefault = !views || (views === DEFAULT_VIEWS && (viewPath ?? basePath) !== undefined);
  const isOverruled = viewPath !== undefined && app === owner;
  return { viewPaths: isDefault || isOverruled ? undefined : absolute(views), rereads: !isCached };
}

function absolute(views: string | string[]): string[] {
  const resolve = (folder: string): string => (path.isAbsolute(folder) ? folder : path.resolve(folder));
  return typeof views === 'string' ? [resolve(views)] : views.map(resolve);
}

const EJS_MARKS = { delimiter: '%', openDelimiter: '<', closeDelimiter: '>' };
const EJS_SETTINGS = [
  'rmWhitespace',
  'localsName',
  'outputFunctionName',
  'escape',
  'includer',
  'context',
  'root',
  'views',
];

/** Keeps what an application has told EJS from being dropped in silence. */
export function checkEjsSettings({ settings }: Application, warn: (problem: string) => void): void {
  const given = (settings as Record<string, Record<string, unknown> | undefined>)['view options'];
  if (given == null) return;
  for (const [name, usual] of Object.entries(EJS_MARKS)) {
    // The view's code would be sent to the visitor as text.
    if ((given[name] ?? usual) !== usual) throw errors.MULLION_EJS_SETTING(name, 'Write <% and %>, and remove it.');
  }
  for (const name of EJS_SETTINGS) if (given[name]) warn(errors.MULLION_EJS_SETTING(name, 'Remove it.').message);
}
