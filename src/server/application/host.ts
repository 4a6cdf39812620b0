import type { Session } from '../../services/session/session.js';
import type { User } from '../../services/user/user.js';
import type { Request } from '../http/request.js';
import type { UrlHelper } from '../routing/url-helper.js';
import type { Application } from './application.js';

declare module '../../view/page/host.js' {
  interface Host {
    readonly app: Application;
    readonly request: Request;
    readonly session: Session;
    readonly url: UrlHelper;
    readonly user: User;
  }
}
