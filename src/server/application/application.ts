import type { Aliases } from '../../core/aliases.js';
import type { Cache } from '../../services/cache/cache.js';
import type { Database } from '../../services/db/database.js';
import type { Security } from '../../services/security/security.js';
import type { Services } from '../../services/services.js';
import type { State } from '../../services/state.js';
import type { Rbac } from '../../services/user/rbac.js';
import type { Logger } from '../http/request.js';
import type { UrlManager } from '../routing/url-manager.js';
import type { ApplicationEvents } from './events.js';
import { Module } from './module.js';

declare module '../../core/declared-above.js' {
  interface DeclaredAbove {
    Application: Application;
  }
}

type Settings = Partial<
  Pick<Application, 'id' | 'name' | 'version' | 'debug' | 'language' | 'sourceLanguage' | 'timeZone'>
>;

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
}
