import { PageAssets } from '../view/assets/page-assets.js';
import type { View } from '../view/files/view.js';
import type { Page } from '../view/page/page.js';

/** Gives a whole page a link to each of its translations. One that the page registers under the same key wins. */
export function addLanguageLinks({ place }: Page, view: View): void {
  const alternates = view.template.syntax === 'html' ? place.render.host.alternates?.() : undefined;
  if (alternates === undefined) return;
  const { assetMaker } = place.render;
  const links = alternates.map(([hreflang, href]) =>
    assetMaker.tag('link', { rel: 'alternate', hreflang, href }, { key: `hreflang:${hreflang}` }),
  );
  place.ledger.state(PageAssets).add(place, links);
}
