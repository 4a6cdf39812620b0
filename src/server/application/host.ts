import type { Session } from '../../services/session/session.js';
import type { User } from '../../services/user/user.js';
import type { Request } from '../http/request.js';
import type { UrlHelper } from '../routing/url-helper.js';
import type { Application } from './application.js';
import type { Controller } from './forward-types.js';

declare module '../../view/page/host.js' {
  interface Host {
    readonly app: Application;
    /** The controller whose action is running. It is undefined on a page that no action renders, such as a mail. */
    readonly controller?: Controller | undefined;
    /** The running action's route in full, such as `shop/cart/view`. It is undefined where `controller` is. */
    readonly route?: string | undefined;
    readonly request: Request;
    readonly session: Session;
    readonly url: UrlHelper;
    readonly user: User;
  }
}
