import path from 'node:path';
import { listFolder } from '../../../core/folders.js';
import { suggest } from '../../../core/suggest.js';
import { canonicalLanguage } from '../../../i18n/language.js';
import { reportException } from '../../../server/application/debug/exception-report.js';
import type { Site } from '../../../server/application/site.js';
import { TOOLS_PATH } from '../channel.js';
import { listSystemViews, listWidgets, loadExamples, type WidgetExhibit } from './exhibits.js';
import { usageOf } from './usage.js';

interface Choices {
  /** Empty for none. */
  theme: string;
  language: string;
  skin: string;
}

/** The switches as a URL has them. A theme or language that there cannot be gives way to the site's own. */
export function readChoices(
  { app, renderer, theme: usual }: Site,
  query: URLSearchParams,
  widget?: WidgetExhibit,
): Choices {
  const { themes } = renderer;
  const home = widget?.theme?.folder;
  const fits = (name: unknown): boolean => {
    if (typeof name !== 'string' || !(themes.has(name) || themes.allNames().includes(name)))
      return name === '' && !home;
    return home === undefined || themes.get(name).folders.includes(home);
  };
  // A theme's own widget is shown under a theme that has it.
  const theme = [query.get('theme'), usual, ...(home ? [widget?.theme?.name, ...themes.names()] : [])].find(fits);
  const language = canonicalLanguage(query.get('language') ?? '') ?? app.language;
  return { theme: (theme as string | undefined) ?? '', language, skin: query.get('skin') ?? '' };
}

/** The data for `dev/gallery`: the list of all that there is to see, and the one item that the URL asks for. */
export async function describeGallery(site: Site, query: URLSearchParams): Promise<{ missing?: string }> {
  const widgets = listWidgets(site);
  const items = [...widgets, ...listSystemViews(site).map((id) => ({ id, name: id.slice(7), group: 'System views' }))];
  const id = query.get('show') ?? items[0]!.id;
  const widget = widgets.find((each) => each.id === id);
  const { theme, language, skin } = readChoices(site, query, widget);
  const url = (page: string, more: Record<string, string>): string =>
    `${TOOLS_PATH}/${page}?${new URLSearchParams({ show: id, theme, language, ...more }).toString()}`;
  const ids = items.map((item) => item.id);
  const gallery = {
    id,
    theme,
    language,
    siteName: site.app.name,
    items: items.map(({ id, name, group }) => ({ id, name, group, url: url('widgets', { show: id }) })),
    themes: site.renderer.themes.allNames(),
    languages: [...new Set([site.app.language, site.app.sourceLanguage, ...languagesOf(site), language])],
    skins: [],
    examples: [],
    missing: ids.includes(id) ? undefined : `There is no "${id}".${suggest(id, ids)}`,
  };
  if (gallery.missing !== undefined) return gallery;
  try {
    const shown = widget ? await describeWidget(site, widget, { theme, language, skin }, url) : describeView();
    return { ...gallery, ...shown };
  } catch (error) {
    return { ...gallery, ...{ problem: reportException(error, site.app.basePath) } };
  }

  function describeView(): object {
    const { catalog } = site.renderer.engine;
    const { root } = site.renderer;
    const searchPath = catalog.searchPath(theme ? catalog.themes.get(theme) : undefined, language);
    const { template } = searchPath.find(id, root.views.root, root);
    const examples = [{ title: 'As a visitor sees it', url: url('frame', {}), isPage: true }];
    const { shownAs } = template.source;
    return { file: shownAs, examples, source: { file: shownAs, text: template.content.toString() } };
  }
}

async function describeWidget(
  { renderer }: Site,
  widget: WidgetExhibit,
  choices: Choices,
  url: (page: string, more: Record<string, string>) => string,
): Promise<object> {
  const show = (file: string): string => renderer.engine.templates.show(file);
  const theme = choices.theme ? renderer.themes.get(choices.theme) : undefined;
  const skins = [...renderer.widgets.themedWidgets.of(widget.type, theme).skins.keys()];
  const skin = skins.find((name) => name === choices.skin);
  const { examples, file, source } = await loadExamples(widget);
  return {
    skins,
    skin,
    file: widget.file && show(widget.file),
    source: file && { file: show(file), text: source },
    wanted: file === undefined && !widget.isBuiltIn ? `${show(widget.stem)}.examples.ts` : undefined,
    examples: Object.entries(examples).map(([title, example]) => ({
      title,
      url: url('frame', { example: title, skin: skin ?? '' }),
      usage: usageOf(widget.name, example, skin),
    })),
  };
}

/** Those that the site has messages for. The switch takes any other too. */
function languagesOf({ app }: Site): string[] {
  const folders = [...listFolder(path.join(app.basePath, 'messages'))].filter(([, kind]) => kind === 'folder');
  return folders.flatMap(([name]) => canonicalLanguage(name) ?? []);
}
