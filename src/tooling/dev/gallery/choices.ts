import { canonicalLanguage } from '../../../i18n/language.js';
import type { Site } from '../../../server/application/site.js';
import { listWidgets, type WidgetExhibit } from './exhibits.js';

/** In place of a theme's name, it asks for every theme side by side. */
export const ALL_THEMES = '*';

export interface Choices {
  /** Empty for none. */
  theme: string;
  language: string;
  skin: string;
}

/** The themes that something can be shown under, with `''` for none. A theme's own widget may not exist under others. */
export function themesFor(site: Site, widget: WidgetExhibit | undefined): string[] {
  const { themes } = site.renderer;
  const namesakes = widget?.theme === undefined ? [] : listWidgets(site).filter(({ name }) => name === widget.name);
  const homes = namesakes.filter(({ module }) => module === widget?.module).map(({ theme }) => theme?.folder);
  if (homes.length === 0 || homes.includes(undefined)) return ['', ...themes.allNames()];
  return themes.allNames().filter((name) => themes.get(name).folders.some((folder) => homes.includes(folder)));
}

/** The switches as a URL has them. A theme or language that there cannot be gives way to the site's own. */
export function readChoices(site: Site, query: URLSearchParams, widget?: WidgetExhibit): Choices {
  const { app, renderer, theme: usual } = site;
  const possible = themesFor(site, widget);
  const home = widget?.theme?.folder;
  // Unless the URL asks for another, a theme's own widget is shown under that theme or one that extends it.
  const atHome = [usual, ...(home ? [widget?.theme?.name, ...possible] : [])].filter(
    (name) =>
      typeof name === 'string' &&
      renderer.themes.has(name) &&
      (!home || renderer.themes.get(name).folders.includes(home)),
  );
  const asked = query.get('theme');
  const theme = asked !== null && possible.includes(asked) ? asked : ((atHome[0] as string | undefined) ?? '');
  const language = canonicalLanguage(query.get('language') ?? '') ?? app.language;
  return { theme, language, skin: query.get('skin') ?? '' };
}
