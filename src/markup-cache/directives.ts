import { createHash } from 'node:crypto';
import { andThen, isThenable, type MaybePromise } from '../core/maybe-promise.js';
import { copyData } from '../core/plain-data.js';
import { type Html, PinnedOrigin, PlainText, promisedHtml, withHole } from '../html/html.js';
import { EMPTY } from '../html/output.js';
import type { Call, OwnDirective } from '../view/directives/call.js';
import type { CompiledDirective } from '../view/compiler/vocabulary.js';
import { describeType, errors as viewErrors, expectData } from '../view/errors.js';
import { Frame, plainScope } from '../view/rendering/frame.js';
import { type CacheScope, Ledger } from '../view/page/ledger.js';
import { provideKept } from '../view/page/provided.js';
import { setChangingId, stableIdsAt } from '../view/page/stable-ids.js';
import type { Place } from '../view/rendering/place.js';
import { runBody } from '../view/rendering/run.js';
import { linkWidget } from '../widgets/directives.js';
import type { WidgetRegistry } from '../widgets/finding/registry.js';
import { ResolvedWidget } from '../widgets/resolved-widget.js';
import { WidgetRun } from '../widgets/widget-run.js';
import { errors } from './errors.js';
import { identify, type Identity, type MarkupCache } from './markup-cache.js';
import { type CacheOptions, checkCacheOptions, listOf } from './options.js';
import { DynamicHole, record, storable } from './record.js';
import type { DynamicEffect, Recording } from './recording.js';
import { replay } from './replay.js';

/** A region's id follows from its key; and from what it varies by, since one key may then stand many times on a page. */
function setRegionId(place: Place, { key, text }: Identity, isAjax: boolean): void {
  const hash = (of: string): string => createHash('sha256').update(of).digest('hex').slice(0, 10);
  const stable = `c${hash(key)}`;
  const varies = text !== `[${key},[]]` || isAjax;
  setChangingId(place, varies ? `${stable}v${hash(`${text}${isAjax}`)}` : stable, stable);
}

/** Renders a recorded `dynamic` widget for this request, or leaves a hole again if that is being cached too. */
export function openDynamic(
  effect: DynamicEffect,
  registry: WidgetRegistry,
  { frame, site }: Pick<Call, 'frame' | 'site'>,
  place: Place,
): Html {
  if (place.ledger.cacheScope !== undefined) return withHole(new DynamicHole(place.part(), effect));
  const { catalog, theme, searchPath } = place.render;
  const module = catalog.roots.modules.find(({ id }) => id === effect.module) ?? catalog.roots.application;
  const type = registry.find(effect.widget, module, effect.skipsTheme ? undefined : theme);
  const themed = registry.themedWidgets.of(type, theme);
  const resolved = new ResolvedWidget(type, themed, { ...site, keys: undefined }, searchPath, module);
  const caller = new Frame(frame.view, {}, plainScope(module), place);
  const run = new WidgetRun(resolved, caller, place);
  if (effect.stableIds.length > 0) run.place.more.stableIds = effect.stableIds;
  if (effect.provided.length > 0) provideKept(run.place, effect.provided);
  resolved.slotRules.checkRequired(run.slots);
  return run.setUp(copyData(effect.props)).finish(EMPTY);
}

export function cache(markupCache: () => MarkupCache, registry: () => WidgetRegistry): OwnDirective {
  const region = (
    call: Call,
    place: Place,
    identity: Identity,
    options: CacheOptions,
    body: unknown,
  ): MaybePromise<Html> => {
    const { frame } = call;
    const { isAjax } = place;
    const run = (ledger: Ledger): Html => {
      const inside = place.part();
      inside.ledger = ledger;
      setRegionId(inside, identity, isAjax);
      return runBody(frame, inside, body);
    };
    // The fragment that is wanted may be inside, and a recording cannot be taken apart.
    const { search, cacheScope: page } = place.ledger;
    if (search?.isFound) return EMPTY;
    if (search !== undefined) {
      if (page !== undefined) {
        page.life.tags.push(...listOf(options.tags));
        page.expires = Math.min(page.expires, Date.now() + (options.ttl ?? Infinity) * 1000);
      }
      return run(place.ledger);
    }

    const compute = (cacheScope: CacheScope): MaybePromise<Recording> => {
      const ledger = new Ledger(place.ledger, cacheScope);
      const markup = run(ledger);
      const waited = markup.waiting !== null || ledger.hasWaited;
      return andThen(place.render.inTime(markup), () => record(markup, ledger, cacheScope, place, waited));
    };
    const { syntax } = frame.view.template;
    const found = markupCache().remember(
      `${syntax}:${isAjax}:${frame.scope.module.id}`,
      identity,
      options,
      place,
      compute,
    );
    return andThen(found, (recording) => {
      place.hasWaited ||= recording.waited;
      if (recording.waited) for (const ledger of place.ledger.outwards()) ledger.hasWaited = true;
      const markup = replay(
        recording,
        place,
        (effect, at) => openDynamic(effect, registry(), call, at),
        () => run(place.ledger),
      );
      return syntax === 'txt' ? new PlainText(markup) : markup;
    });
  };

  return {
    takes: ['key', 'options?', 'body'],
    prints: true,
    run(call, key: unknown, second: unknown, third: unknown) {
      const [options, body] = third === undefined ? [{}, second] : [second ?? {}, third];
      if (key == null || key === '')
        throw viewErrors.MULLION_BAD_ARGUMENT("A cache's key", 'a string or plain data', describeType(key));
      if (typeof body !== 'function')
        throw viewErrors.MULLION_BAD_ARGUMENT("A cache's body", 'a function', describeType(body));
      expectData('The options of cache', options);
      checkCacheOptions(options);
      const place = call.place.part();
      const markup = andThen(identify(key, options, place), (identity) => region(call, place, identity, options, body));
      if (!isThenable(markup)) return call.place.hold(markup);
      place.hasWaited = true;
      const locate = (error: unknown): Error =>
        call.frame.locate(error, call.frame.view.template.offsetOf(error) ?? call.site.at, place);
      const located = markup.catch((error: unknown) => Promise.reject(locate(error)));
      return call.place.hold(promisedHtml(located, new PinnedOrigin(place, locate)));
    },
  };
}

export const dynamic = (registry: () => WidgetRegistry): CompiledDirective => ({
  takes: ['name', 'props?'],
  prints: true,
  movesOutput: true,
  link(site) {
    const widget = linkWidget(site, registry);
    return (frame: Frame, asked: unknown, given: unknown) => {
      expectData("A widget's props", given);
      // Checked outside a cache too, so that putting one round it later cannot break it.
      const props = storable(given ?? {}, 'props');
      const { module } = frame.scope;
      const nameInTheme = registry().nameOf(asked, module, frame.render.theme);
      const name = nameInTheme ?? registry().nameOf(asked, module);
      if (name === undefined) throw errors.MULLION_DYNAMIC_UNNAMED(registry().find(asked, module).name);
      if (frame.here.ledger.cacheScope === undefined) return widget(frame, asked, given, undefined);
      const place = frame.here.part();
      return withHole(
        new DynamicHole(place, {
          widget: name,
          module: module.id,
          skipsTheme: nameInTheme === undefined || undefined,
          props: { ...props, id: props.id ?? place.id },
          stableIds: stableIdsAt(place),
          provided: [],
        }),
      );
    };
  },
});
