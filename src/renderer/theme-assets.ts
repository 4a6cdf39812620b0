import { isRecord } from '../html/merge-attributes.js';
import { PageAssets } from '../view/assets/page-assets.js';
import type { Theme } from '../view/files/themes.js';
import { isMullions } from '../view/files/view-roots.js';
import type { View } from '../view/files/view.js';
import type { Page } from '../view/page/page.js';

const DEBUG_PAGE = 'system/exception';

/** Gives a whole page its theme's bundles. They come first, so that what widgets and views register can build on them. */
export function addThemeAssets(page: Page, view: View): void {
  const { place } = page;
  const { theme } = place.render;
  if (theme === undefined || view.template.syntax !== 'html' || isPlainDebugPage(view, theme)) return;
  const assets = place.render.assetMaker.ofTheme(page);
  if (assets.length > 0) place.ledger.state(PageAssets).add(place, assets);
}

/** A stylesheet that was not written for that page can make it unreadable. */
function isPlainDebugPage({ name, template }: View, theme: Theme): boolean {
  if (name !== DEBUG_PAGE || !isMullions(template.source.file)) return false;
  return !theme.line.some(({ settings: { values } }) => isRecord(values.parts) && DEBUG_PAGE in values.parts);
}
