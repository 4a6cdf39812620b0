import type { Aliases } from '../../../core/aliases.js';
import type { AddressWatcher } from '../../../view/page/address.js';
import type { Request } from '../../http/request.js';
import type { CurrentRoute } from '../../routing/url-helper.js';
import type { Params } from '../actions/params.js';
import { joinRoute } from '../module.js';
import type { Endpoint, Site } from '../site.js';

/** What URLs need of an `Exchange`. */
interface RoutedExchange extends AddressWatcher {
  readonly site: Site;
  readonly request: Request;
  readonly session: CurrentRoute['session'];
  readonly endpoint: Endpoint | undefined;
  readonly params: Params | undefined;
  readonly failed: Pick<RoutedExchange, 'endpoint' | 'params'> | undefined;
  readonly moduleId: string;
  readonly urlLanguage: string | undefined;
  wasSent(list: object): boolean;
}

/** What a request's URLs are relative to. It follows the request from before routing to its action or its error. */
export class CurrentAction implements CurrentRoute {
  constructor(private readonly exchange: RoutedExchange) {}

  get warn(): CurrentRoute['warn'] {
    return this.exchange.site.renderer.engine.warnAtCaller;
  }

  get route(): string {
    this.exchange.noteRead('route');
    return this.asked.endpoint?.route ?? '';
  }

  get controllerId(): string {
    this.exchange.noteRead('controller');
    return joinRoute(this.moduleId, this.exchange.endpoint?.controller.id ?? '');
  }

  get moduleId(): string {
    this.exchange.noteRead('module');
    return this.exchange.moduleId;
  }

  get params(): Record<string, unknown> {
    return this.asked.params?.peek() ?? {};
  }

  get readParams(): Iterable<string> {
    return this.asked.params?.asked ?? [];
  }

  get query(): Record<string, unknown> {
    return this.exchange.request.query;
  }

  get hostInfo(): string {
    return this.exchange.request.origin;
  }

  get url(): string {
    return this.exchange.request.url;
  }

  get language(): string | undefined {
    return this.exchange.urlLanguage;
  }

  get session(): CurrentRoute['session'] {
    return this.exchange.session;
  }

  wasSent(list: object): boolean {
    return this.exchange.wasSent(list);
  }

  get aliases(): Aliases {
    return this.exchange.site.aliases;
  }

  /** An error action's page stands at the URL that was asked for, though its relative routes start at its own controller. */
  private get asked(): Pick<RoutedExchange, 'endpoint' | 'params'> {
    return this.exchange.failed ?? this.exchange;
  }
}
