import path from 'node:path';
import { MullionError } from '../../../core/errors.js';
import { listFolder } from '../../../core/folders.js';
import { suggest } from '../../../core/suggest.js';
import { canonicalLanguage } from '../../../i18n/language.js';
import { reportException } from '../../../server/application/debug/exception-report.js';
import type { Site } from '../../../server/application/site.js';
import type { WidgetExamples } from '../../../widgets/examples.js';
import { TOOLS_PATH } from '../channel.js';
import { ALL_THEMES, type Choices, readChoices, themesFor } from './choices.js';
import { CHANGE, changesIn, controlsFor } from './controls.js';
import { listSystemViews, listWidgets, loadExamples, placeOfSystemView, type WidgetExhibit } from './exhibits.js';
import { usageOf } from './usage.js';
import { describeMembers, type PropDocs } from './widget-docs.js';

/** What a page of the gallery shows, and under which switches. */
interface Showing extends Choices {
  show: string;
  /** The theme of each frame of an example. */
  frameThemes: string[];
}

/** The data for `dev/gallery`: the list of all that there is to see, and the one item that the URL asks for. */
export async function describeGallery(site: Site, query: URLSearchParams): Promise<{ missing?: string }> {
  const widgets = listWidgets(site);
  const items = [
    ...widgets,
    ...listSystemViews(site).map((id) => ({ id, name: id.replace('system/', ''), group: 'System views' })),
  ];
  const id = query.get('show') ?? items[0]!.id;
  const widget = widgets.find((each) => each.id === id);
  const choices = readChoices(site, query, widget);
  const themes = themesFor(site, widget);
  const isCompared = query.get('theme') === ALL_THEMES;
  const { language } = choices;
  const theme = isCompared ? ALL_THEMES : choices.theme;
  const showing = { ...choices, theme, show: id, frameThemes: isCompared ? themes : [theme] };
  const ids = items.map((item) => item.id);
  const gallery = {
    id,
    theme,
    language,
    siteName: site.app.name,
    items: items.map((item) => {
      // Under another theme, the name of a theme's own widget may stand for a namesake.
      const themed = isCompared ? undefined : widgets.find((each) => each === item && each.theme !== undefined);
      const own = themed && readChoices(site, new URLSearchParams(), themed).theme;
      const url = urlOf('widgets', { show: item.id, theme: own || theme, language });
      return { id: item.id, name: item.name, group: item.group, url };
    }),
    themes: new Map([...themes.map((name) => [name, name || 'None'] as const), [ALL_THEMES, 'All, side by side']]),
    languages: [...new Set([site.app.language, site.app.sourceLanguage, ...languagesOf(site), language])],
    skins: [],
    examples: [],
    missing: ids.includes(id) ? undefined : `There is no "${id}".${suggest(id, ids)}`,
  };
  if (gallery.missing !== undefined) return gallery;
  try {
    const shown = widget
      ? await describeWidget(site, widget, showing, query)
      : describeView(site, showing, choices.theme);
    return { ...gallery, ...shown };
  } catch (error) {
    return { ...gallery, ...{ problem: reportException(error, site.app.basePath) } };
  }
}

function describeView(site: Site, showing: Showing, theme: string): object {
  const { engine, themes } = site.renderer;
  const { name, module } = placeOfSystemView(site, showing.show);
  const searchPath = engine.catalog.searchPath(theme ? themes.get(theme) : undefined, showing.language);
  const { template } = searchPath.find(name, module.views.root, module);
  const examples = [{ title: 'As a visitor sees it', frames: framesOf(showing, {}), isPage: true }];
  const { shownAs } = template.source;
  return { file: shownAs, examples, source: { file: shownAs, text: template.content.toString() } };
}

async function describeWidget(
  site: Site,
  widget: WidgetExhibit,
  showing: Showing,
  query: URLSearchParams,
): Promise<object> {
  const { engine, themes, widgets } = site.renderer;
  const show = (file: string): string => engine.templates.show(file);
  const skinsUnder = (theme: string): string[] => [
    ...widgets.themedWidgets.of(widget.type, theme ? themes.get(theme) : undefined).skins.keys(),
  ];
  const skins = [...new Set(showing.frameThemes.flatMap(skinsUnder))];
  const skin = skins.find((name) => name === showing.skin) ?? '';
  const { examples, file, source } = await loadExamples(widget);
  const docs = describeMembers(site, widget);
  return {
    skins,
    skin,
    docs,
    file: widget.file && show(widget.file),
    source: file && { file: show(file), text: source },
    wanted: file === undefined && !widget.isBuiltIn ? `${show(widget.stem)}.examples.ts` : undefined,
    examples: Object.entries(examples).map(([title, example], index) => {
      const changing = query.get('example') === title ? query : new URLSearchParams();
      const described = describeExample(widget.name, [title, example], docs.props, { ...showing, skin }, changing);
      return { anchor: `example-${index + 1}`, ...described };
    }),
  };
}

function describeExample(
  name: string,
  [title, example]: [string, WidgetExamples[string]],
  props: PropDocs[],
  showing: Showing,
  query: URLSearchParams,
): object {
  const { show, theme, language, skin } = showing;
  const own = { example: title, skin };
  if ('template' in example) return { title, frames: framesOf(showing, own), usage: usageOf(name, example, skin) };

  const controls = controlsFor(props, example.props);
  let changes: Record<string, unknown> = {};
  let problem: string | undefined;
  try {
    changes = changesIn(query, controls);
  } catch (error) {
    if (!(error instanceof MullionError)) throw error;
    problem = error.message;
  }
  const texts = Object.keys(changes).map((prop) => [CHANGE + prop, query.get(CHANGE + prop)!] as const);
  return {
    title,
    problem,
    frames: framesOf(showing, { ...own, ...Object.fromEntries(texts) }),
    usage: usageOf(name, { ...example, props: { ...example.props, ...changes } }, skin),
    isChanged: query.size > 0,
    hidden: { show, theme, language, ...own },
    resetUrl: urlOf('widgets', { show, theme, language, skin }),
    controls: controls.map(({ name, type, choices, usual }) => ({
      name,
      type,
      field: CHANGE + name,
      text: name in changes ? query.get(CHANGE + name) : usual,
      choices: Array.from(choices, ([value, each]) => ({ value, label: value === '' ? 'not set' : String(each) })),
    })),
  };
}

function framesOf({ show, theme: chosen, language, frameThemes }: Showing, more: Record<string, string>): object[] {
  return frameThemes.map((theme) => ({
    label: chosen === ALL_THEMES ? theme || 'No theme' : undefined,
    url: urlOf('frame', { show, theme, language, ...more }),
  }));
}

function urlOf(page: string, params: Record<string, string>): string {
  return `${TOOLS_PATH}/${page}?${new URLSearchParams(params).toString()}`;
}

/** Those that the site has messages for. The switch takes any other too. */
function languagesOf({ app }: Site): string[] {
  const folders = [...listFolder(path.join(app.basePath, 'messages'))].filter(([, kind]) => kind === 'folder');
  return folders.flatMap(([name]) => canonicalLanguage(name) ?? []);
}
