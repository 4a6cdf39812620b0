import type { Aliases } from '../../core/aliases.js';
import { guardMethods } from '../../core/kinds/signature.js';
import type { Html } from '../../html/html.js';
import type { Cache } from '../../services/cache/cache.js';
import type { Database } from '../../services/db/database.js';
import type { Security } from '../../services/security/security.js';
import type { Services } from '../../services/services.js';
import type { State } from '../../services/state.js';
import type { Rbac } from '../../services/user/rbac.js';
import type { Logger } from '../http/request.js';
import type { UrlManager } from '../routing/url-manager.js';
import { errors } from './errors.js';
import type { ApplicationEvents } from './events.js';
import { Module } from './module.js';
import { APPLICATION_SIGNATURES } from './signatures.js';

declare module '../../core/declared-above.js' {
  interface DeclaredAbove {
    Application: Application;
  }
}

type Settings = Partial<
  Pick<Application, 'id' | 'name' | 'version' | 'debug' | 'language' | 'sourceLanguage' | 'timeZone'>
>;

export interface AppRenderOptions {
  /** There is none unless it is named, here or by the view. */
  layout?: string | false;
  /** `false` for none. The default is the site's `theme`, if that is a name. */
  theme?: string | false;
  language?: string;
  timeZone?: string;
}

/** The outermost module, shared by every request. What belongs to one request is on its controller. */
export class Application extends Module<ApplicationEvents> {
  readonly name: string;
  readonly version: string;
  readonly debug: boolean;
  readonly language: string;
  readonly sourceLanguage: string;
  readonly timeZone: string;
  readonly charset = 'UTF-8';
  readonly runtimePath: string;
  readonly urlManager: UrlManager;
  readonly log: Logger;
  /** @internal Set before any of the site's code runs. */
  services!: Services;
  /** @internal Set once the site is loaded. */
  renderView: ((view: string, data: object | undefined, options: AppRenderOptions) => Promise<Html>) | undefined;
  readonly #aliases: Aliases;

  /** @internal */
  constructor(config: Settings, aliases: Aliases, urlManager: UrlManager, log: Logger) {
    super({ id: config.id ?? 'mullion', basePath: aliases.resolve('@app'), parent: undefined });
    this.name = config.name ?? 'My Application';
    this.version = config.version ?? '1.0';
    this.debug = config.debug ?? false;
    this.sourceLanguage = config.sourceLanguage ?? 'en-US';
    this.language = config.language ?? this.sourceLanguage;
    this.timeZone = config.timeZone ?? 'UTC';
    this.runtimePath = aliases.resolve('@runtime');
    this.urlManager = urlManager;
    this.log = log;
    this.#aliases = aliases;
  }

  /** @internal The store closes last, since a component may save its state as it closes. */
  static shutDown(app: Application): Promise<void> {
    return Module.closeComponents(app).finally(() => app.services.store.close());
  }

  get cache(): Cache {
    return this.get('cache') as Cache;
  }

  get state(): State {
    return this.get('state') as State;
  }

  get security(): Security {
    return this.get('security') as Security;
  }

  get rbac(): Rbac {
    return this.get('rbac') as Rbac;
  }

  /** Kysely, with the dialect in the `db` option. */
  get db(): Database {
    return this.get('db') as Database;
  }

  /** The path or URL that a name such as `@runtime/report.csv` stands for. */
  getAlias(name: string): string {
    return this.#aliases.resolve(name);
  }

  /**
   * Renders a view without a request, as for a mail. Its routes and assets become absolute URLs, with the host from
   * `urlManager.hostInfo`. The name starts at the root of the views.
   *
   * @example
   * const body = String(await app.render('mail/welcome', { user }, { layout: 'mail', language: 'de' }));
   */
  async render(view: string, data?: object, options: AppRenderOptions = {}): Promise<Html> {
    if (this.renderView === undefined) throw errors.MULLION_RENDER_TOO_EARLY();
    return this.renderView(view, data, options);
  }
}

guardMethods(Application, APPLICATION_SIGNATURES, ({ log }, { code, message }) => log.warn(`${code}: ${message}`));
