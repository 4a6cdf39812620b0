import type { Aliases } from '../../core/aliases.js';
import type { Logger } from '../http/request.js';
import type { UrlManager } from '../routing/url-manager.js';
import type { SiteConfig } from './config.js';
import type { ApplicationEvents } from './events.js';
import { Module } from './module.js';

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
  readonly #aliases: Aliases;

  /** @internal */
  constructor(config: SiteConfig, aliases: Aliases, urlManager: UrlManager, log: Logger) {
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

  /** The path or URL that a name such as `@runtime/report.csv` stands for. */
  getAlias(name: string): string {
    return this.#aliases.resolve(name);
  }
}
