// Pages and URLs for mail, commands and whatever else no visitor has asked for.
import { errors } from '../../core/errors.js';
import type { Html } from '../../html/html.js';
import { errors as viewErrors } from '../../view/errors.js';
import { type Host, NO_SERVER } from '../../view/page/host.js';
import type { Page } from '../../view/page/page.js';
import { createUrlHelper, type UrlHelper } from '../routing/url-helper.js';
import type { AppRenderOptions } from './application.js';
import type { Site } from './site.js';

interface Setting {
  /** The module that relative routes start at. */
  moduleId?: string;
  language?: string;
  /** Whether every URL names the host, as one in a mail must. */
  isAbsolute?: boolean;
}

function hostInfoOf({ app }: Site): string {
  if (app.urlManager.hostInfo !== undefined) return app.urlManager.hostInfo;
  const problem = 'is needed for an absolute URL when there is no request. Set it, such as "https://example.com".';
  throw errors.MULLION_BAD_OPTION('urlManager.hostInfo', problem);
}

export function urlsWithoutRequest(site: Site, { moduleId = '', language, isAbsolute }: Setting): UrlHelper {
  const { aliases, app } = site;
  const prefix = language === undefined ? undefined : app.urlManager.languages?.nearestTo(language);
  return createUrlHelper(app.urlManager, {
    ...{ route: '', controllerId: moduleId, moduleId, params: {}, query: {}, readParams: [], aliases, isAbsolute },
    url: `${app.urlManager.startOf(prefix)}/`,
    language: prefix,
    warn: site.renderer.engine.warnAtCaller,
    get hostInfo(): string {
      return hostInfoOf(site);
    },
    get session(): never {
      throw viewErrors.MULLION_NEEDS_SERVER('session');
    },
  });
}

/** A page that has the application and its URLs, but no request, session or user. */
export function pageWithoutRequest(site: Site, setting: Setting = {}): Page {
  const { app, renderer, theme } = site;
  const { language, isAbsolute } = setting;
  const members = {
    app,
    url: urlsWithoutRequest(site, setting),
    urlLanguage: language && app.urlManager.languages?.nearestTo(language),
    origin: isAbsolute ? () => hostInfoOf(site) : undefined,
  } satisfies Partial<Host>;
  const page = renderer.newPage(Object.create(NO_SERVER, Object.getOwnPropertyDescriptors(members)) as Host);
  if (typeof theme === 'string') page.theme = theme;
  page.language = language ?? app.language;
  return page;
}

/** What `app.render` does. */
export async function renderWithoutRequest(
  site: Site,
  view: string,
  data: object | undefined,
  { layout, theme, language, timeZone }: AppRenderOptions,
): Promise<Html> {
  const { renderer } = site;
  const page = pageWithoutRequest(site, { language, isAbsolute: true });
  if (theme !== undefined) page.theme = theme || undefined;
  if (timeZone !== undefined) page.timeZone = timeZone;
  const rendering = Promise.resolve(
    renderer.render(page, view, data, { layout: layout ? { name: layout, module: renderer.root } : undefined }),
  );
  site.running.add(rendering);
  return rendering;
}
