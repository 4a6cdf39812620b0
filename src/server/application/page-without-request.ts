import { NO_SERVER } from '../../view/page/host.js';
import type { Page } from '../../view/page/page.js';
import type { UrlHelper } from '../routing/url-helper.js';
import type { Site } from './site.js';

/** A page that has the application, and can have URLs, but has no request, session or user. */
export function pageWithoutRequest({ app, renderer, theme }: Site, url?: UrlHelper): Page {
  const members = { app: { value: app }, ...(url && { url: { value: url } }) };
  const page = renderer.newPage(Object.create(NO_SERVER, members) as typeof NO_SERVER);
  if (typeof theme === 'string') page.theme = theme;
  page.language = app.language;
  return page;
}
