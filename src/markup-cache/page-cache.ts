import { andThen, type MaybePromise } from '../core/maybe-promise.js';
import { type Html, PlainText } from '../html/html.js';
import { EMPTY } from '../html/output.js';
import { surroundWithAssets } from '../view/assets/landmarks.js';
import { View } from '../view/files/view.js';
import { Frame, plainScope } from '../view/rendering/frame.js';
import { type CacheScope, Ledger } from '../view/page/ledger.js';
import { keepingNonces } from '../view/page/nonce.js';
import type { Page } from '../view/page/page.js';
import type { WidgetRegistry } from '../widgets/finding/registry.js';
import { openDynamic } from './directives.js';
import { identify, type MarkupCache } from './markup-cache.js';
import type { CacheOptions } from './options.js';
import { record } from './record.js';
import type { Recording } from './recording.js';
import { replay } from './replay.js';

/** What an action came to: its markup, and whatever else its response needs, as plain data. */
export interface Outcome<Extra> {
  markup: Html;
  extra: Extra;
  /** False for one that must not be served again, such as an error. */
  keep: boolean;
}

interface PageRecording<Extra> extends Recording {
  extra: Extra;
  /** As the action left them. */
  choices: [theme: string | null, language: string, timeZone: string | null];
  /** Whether its assets go round it where it has no landmarks. */
  isPage: boolean;
  isText: boolean;
}

/**
 * Caches all that `produce` renders on a page, as the `cache` directive does a region. It gives undefined if the page has
 * to be rendered without the cache, for a boundary to catch the failure of a `dynamic` widget.
 */
export function cachePage<Extra>(
  { cache, widgets }: { cache: MarkupCache; widgets: WidgetRegistry },
  page: Page,
  key: unknown,
  options: CacheOptions,
  produce: () => Promise<Outcome<Extra>>,
): MaybePromise<Omit<Outcome<Extra>, 'keep'> | undefined> {
  const { place: root } = page;
  const { render, ledger: outer } = root;

  const compute = async (cacheScope: CacheScope): Promise<PageRecording<Extra>> => {
    const ledger = (root.ledger = new Ledger(outer, cacheScope));
    const { markup, extra, keep } = await produce().finally(() => (root.ledger = outer));
    if (!keep) cacheScope.expires = 0;
    const choices: PageRecording<Extra>['choices'] = [page.theme ?? null, page.language, page.timeZone ?? null];
    return {
      ...record(markup, ledger, cacheScope, root, false),
      extra,
      choices,
      isPage: render.isPage,
      isText: markup instanceof PlainText,
    };
  };

  const found = andThen(identify(key, options, root), (identity) =>
    cache.remember('page', identity, options, root, compute),
  );
  return andThen(found, ({ extra, choices: [theme, language, timeZone], isPage, isText, ...recording }) => {
    Object.assign(page, { theme: theme ?? undefined, language, timeZone: timeZone ?? undefined });
    const { roots, templates } = render.catalog;
    const view = new View('(cached page)', templates.fromString(''), roots.application.views.root);
    const place = root.nest(view, undefined);
    const site = { source: view.template.source, at: 0, usage: 'value', isPrinted: false, keys: undefined } as const;
    const call = { frame: new Frame(view, {}, plainScope(roots.application), place), site };
    let hasFailed = false;
    const giveUp = (): Html => ((hasFailed = true), EMPTY);
    const markup = replay(recording, place, (effect, at) => openDynamic(effect, widgets, call, at), giveUp);
    return andThen(render.complete(markup), (content) => {
      if (hasFailed) return undefined;
      if (isText) return { markup: new PlainText(content), extra };
      return { markup: isPage ? keepingNonces(surroundWithAssets(content, place), render.tokens) : content, extra };
    });
  });
}
