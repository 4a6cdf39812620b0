import path from 'node:path';
import type { Application } from 'express';
import type { HostedSites, HostSettings } from '../hosting/hosted-sites.js';
import { ejsEndingsOf } from './ejs-settings.js';

/** A middleware, and the application that uses it. */
export interface Mount {
  readonly sites: HostedSites;
  readonly app: Application;
}

/** Express's own default for `views` is in the working directory as of start-up. */
const DEFAULT_VIEWS = path.resolve('views');

/** The `views`, `view cache` and engines of the application that is rendering, which may be one inside the middleware's. */
export function settingsOf(app: Application, { sites, app: owner }: Mount): HostSettings {
  const { views, 'view cache': isCached } = app.settings as { views?: string | string[]; 'view cache'?: unknown };
  const { viewPath, basePath } = sites.options;
  const isDefault = !views || (views === DEFAULT_VIEWS && (viewPath ?? basePath) !== undefined);
  const isOverruled = viewPath !== undefined && app === owner;
  const viewPaths = isDefault || isOverruled ? undefined : absolute(views);
  return { viewPaths, rereads: !isCached, ejsEndings: ejsEndingsOf(app) };
}

function absolute(views: string | string[]): string[] {
  const resolve = (folder: string): string => (path.isAbsolute(folder) ? folder : path.resolve(folder));
  return typeof views === 'string' ? [resolve(views)] : views.map(resolve);
}
