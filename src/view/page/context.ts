import type { Locale } from '../../i18n/i18n.js';
import { ModelDescription } from '../../model/describe.js';
import { Model } from '../../model/model.js';
import { describeType, errors } from '../errors.js';
import { type Host, HOST_NAMES, NO_SERVER } from './host.js';
import type { Place } from '../rendering/place.js';

/** What a widget can reach beyond its page. */
export interface WidgetContext extends Host, Pick<Locale, 't' | 'format'> {
  /** False under `createViews`, where reading `app`, `request` or `url` is an error, and under `app.render`, where `request` is. */
  readonly hasServer: boolean;

  /**
   * What a model's labels and rules say of its attributes, in the page's language.
   *
   * @example
   * const { label, value, required } = this.context.describeModel(this.model).attribute('email');
   */
  describeModel(model: Model): ModelDescription;
}

class Context {
  constructor(readonly place: Place) {}

  get hasServer(): boolean {
    const { host } = this.place.render;
    return host !== NO_SERVER && host.origin === undefined;
  }

  get controller(): unknown {
    return this.place.fromHost('controller');
  }

  get route(): unknown {
    return this.place.fromHost('route');
  }

  get t(): Locale['t'] {
    return this.place.render.locale.t;
  }

  get format(): Locale['format'] {
    return this.place.render.locale.format;
  }

  describeModel(model: Model): ModelDescription {
    if (model instanceof Model) return new ModelDescription(model, { t: this.t, format: this.format });
    throw errors.MULLION_BAD_ARGUMENT('A model', 'an instance of a class that extends Model', describeType(model));
  }
}

for (const name of HOST_NAMES) {
  Object.defineProperty(Context.prototype, name, {
    get(this: Context) {
      return this.place.fromHost(name);
    },
  });
}

export function contextAt(place: Place): WidgetContext {
  return new Context(place) as Context & Host;
}
