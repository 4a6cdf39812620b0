import { mkdirSync } from 'node:fs';
import path from 'node:path';
import type { Config } from '../../../server/fastify/config.js';
import { createServer } from '../../../server/fastify/create-app.js';
import type { OpenSite, Settings } from '../../check/load.js';

/**
 * As much of a site as does load, for completion and hover to work with: without its controllers, then without most
 * of its settings, its widgets or its themes, and at last with nothing but its views.
 * Without `settings`, none of the site's code is run.
 */
export async function openStandIn(root: string, scratch: string, settings?: Partial<Settings>): Promise<OpenSite> {
  const { config = {}, basePath = root, configFile } = settings ?? {};
  const { tags, autoTrim, globals, directives, urlSchemes, attributeTypes } = config;
  const syntax = { tags, autoTrim, globals, directives, urlSchemes, attributeTypes };
  const empty = path.join(scratch, 'empty');
  mkdirSync(empty);
  const noActions = { controllerPath: empty, controllerMap: {}, errorAction: undefined, catchAll: undefined };
  const viewsAlone = { basePath: empty, viewPath: path.join(basePath, 'views') };
  const attempts: Config[] = [
    { ...config, ...noActions, user: undefined, basePath },
    { ...syntax, ...noActions, basePath },
    { ...syntax, ...noActions, basePath, widgetPath: empty },
    { ...syntax, ...noActions, basePath, themePath: empty },
    { ...syntax, ...viewsAlone },
  ];
  const open = async (attempt: Config): Promise<OpenSite> => {
    const { app, site } = await createServer({
      ...attempt,
      debug: true,
      logger: false,
      bootstrap: [],
      runtimePath: scratch,
    });
    return { site, config: attempt, configFile, basePath, extensionPaths: [], close: () => app.close() };
  };
  for (const attempt of settings === undefined ? [] : attempts) {
    const opened = await open(attempt).catch(() => undefined);
    if (opened !== undefined) return opened;
  }
  return open(viewsAlone);
}
