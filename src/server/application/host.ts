import type { Request } from '../http/request.js';
import type { UrlHelper } from '../routing/url-helper.js';
import type { Application } from './application.js';

declare module '../../view/host.js' {
  interface Host {
    readonly app: Application;
    readonly request: Request;
    readonly url: UrlHelper;
  }
}
