import type { Codec, ComputingCache } from '../core/cache/contract.js';
import { andThen, isThenable, type MaybePromise } from '../core/maybe-promise.js';
import type { Engine } from '../view/engine.js';
import type { CacheScope } from '../view/page/ledger.js';
import type { Place } from '../view/rendering/place.js';
import { recordingCodec } from './codec.js';
import { errors } from './errors.js';
import type { Fingerprint } from './fingerprint.js';
import { type CacheOptions, listOf } from './options.js';
import { readsHold } from './reads.js';
import { storable } from './record.js';
import { FORMAT, type Recording } from './recording.js';

/** What tells one piece of cached markup from another, within a site, theme and language. */
export interface Identity {
  /** The key alone, and then with all that it varies by. */
  key: string;
  text: string;
  varies: string[];
}

const isPersonal = (value: unknown): value is string => value === 'user' || value === 'session';

export function identify(key: unknown, { vary }: CacheOptions, place: Place): MaybePromise<Identity> {
  const named = listOf(vary);
  const varies = named.filter(isPersonal);
  const known = [
    storable(key, 'The key'),
    storable(
      named.map((value) => value ?? null),
      'vary',
    ),
  ];
  const finish = (who: unknown[]): Identity => ({
    key: JSON.stringify(known[0]),
    text: JSON.stringify([...known, ...who]),
    varies,
  });
  const who = varies.map((name) => (place.fromHost(name) as { variation(): MaybePromise<string> }).variation());
  return who.some(isThenable) ? Promise.all(who.map((each) => Promise.resolve(each))).then(finish) : finish(who);
}

/** Keeps recordings in a cache, under keys that cover all that they depend on. */
export class MarkupCache {
  private readonly codec: Codec<Recording>;

  constructor(
    engine: Engine,
    readonly fingerprint: Fingerprint,
    readonly store: () => ComputingCache,
  ) {
    this.codec = recordingCodec(() => engine.catalog.publisher);
  }

  /** `kind` keeps apart what must never stand in for each other, such as a text and a page. */
  remember<T extends Recording>(
    kind: string,
    { text, varies }: Identity,
    { ttl, tags }: CacheOptions,
    place: Place,
    compute: (cacheScope: CacheScope) => MaybePromise<T>,
  ): MaybePromise<T> {
    const { catalog, theme, language, timeZone, module = '', tracer, host } = place.render;
    const links = `${host.urlLanguage ?? ''}${host.origin ? '//' : ''}`;
    const key = `markup:${FORMAT}:${this.fingerprint.of(catalog)}:${kind}:${JSON.stringify([theme?.name, language, timeZone, module, links])}:${text}`;
    for (let ledger = place.ledger; ledger.outer !== undefined; ledger = ledger.outer) {
      if (ledger.cacheScope?.key === key) throw errors.MULLION_CACHE_IN_ITSELF(text);
    }
    const life = { ttl, tags: listOf(tags) };
    tracer?.lookUp(place, text);
    let own: T | undefined;
    const render = (): MaybePromise<T> => {
      tracer?.miss(place);
      const expires = Date.now() + (ttl ?? Infinity) * 1000;
      const cacheScope = { key, place, life, varies, expires, reads: new Map<string, string>() };
      // One that fails stays in the set, where it does no harm.
      const cacheScopes = (place.render.cacheScopes ??= new Set()).add(cacheScope);
      return andThen(compute(cacheScope), (recording) => {
        cacheScopes.delete(cacheScope);
        // Whatever waited with the page's signal may have given up, and printed a fallback.
        if (place.render.isAborted) recording.expires = 0;
        if (recording.expires !== null) life.ttl = (recording.expires - Date.now()) / 1000;
        return (own = recording);
      });
    };
    const stored = this.store().remember(key, life, render, this.codec as Codec<T>);
    const usable = andThen(stored, (recording) =>
      recording === own || readsHold(recording, place) ? recording : render(),
    );
    return andThen(usable, (recording) => {
      tracer?.end(place);
      // What holds this can last no longer, and falls with it.
      const outer = place.ledger.cacheScope;
      if (outer !== undefined) {
        // Reading them again from here makes them the outer one's reads, unless it set them itself.
        readsHold(recording, place);
        outer.life.tags.push(...recording.tags);
        outer.expires = Math.min(outer.expires, recording.expires ?? Infinity);
      }
      return recording;
    });
  }
}
