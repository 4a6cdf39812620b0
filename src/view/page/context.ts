import type { Locale } from '../../i18n/i18n.js';
import { type Host, HOST_NAMES, NO_SERVER } from './host.js';
import type { Place } from '../rendering/place.js';

/** What a widget can reach beyond its page. */
export interface WidgetContext extends Host, Pick<Locale, 't' | 'format'> {
  /** False under `createViews`, where reading `app`, `request` or `url` is an error. */
  readonly hasServer: boolean;
}

class Context {
  constructor(readonly place: Place) {}

  get hasServer(): boolean {
    return this.place.render.host !== NO_SERVER;
  }

  get t(): Locale['t'] {
    return this.place.render.locale.t;
  }

  get format(): Locale['format'] {
    return this.place.render.locale.format;
  }
}

for (const name of HOST_NAMES) {
  Object.defineProperty(Context.prototype, name, {
    get(this: Context) {
      return this.place.fromHost(name);
    },
  });
}

/** For a widget whose markup follows from the request's URL: cached, it is then served for that URL alone. */
export function dependOnUrl(context: WidgetContext): void {
  const { place } = context as unknown as Context;
  if (place.ledger.cacheScope !== undefined && context.hasServer) place.ledger.dependOn('url', urlOf(place));
}

export function urlOf(place: Place): string {
  return (place.fromHost('request') as { url: string }).url;
}

export function contextAt(place: Place): WidgetContext {
  return new Context(place) as Context & Host;
}
