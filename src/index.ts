import { shareEntry } from './core/module-loader.js';
import * as self from './index.js';
import './server/application/host.js';

export * from './view.js';

export { MullionError } from './core/errors.js';
export { Emitter, type Behavior, type CancellableEvent, type Handlers, type StoppableEvent } from './core/events.js';

export type { ValidationContext } from './model/context.js';
export { Model } from './model/model.js';
export type { Rules } from './model/rule-types.js';
export type { Subject } from './model/subject.js';
export { Validator } from './model/validator.js';

export type { Cache } from './services/cache/cache.js';
export type { Database, Tables } from './services/db/database.js';
export { migrate } from './services/db/migrations.js';
export { SqlDataProvider } from './services/db/sql-data-provider.js';
export type { Security } from './services/security/security.js';
export type { Session } from './services/session/session.js';
export type { State } from './services/state.js';
export type { Identity } from './services/user/identity.js';
export type { Rbac } from './services/user/rbac.js';
export type { User } from './services/user/user.js';

export type { RenderEvent } from './view/rendering/view-events.js';
export type { WidgetEvent } from './widgets/widget-events.js';

export { Action } from './server/application/actions/action.js';
export type { Application } from './server/application/application.js';
export { CaptchaAction } from './server/application/actions/captcha-action.js';
export type { Extension } from './server/application/config.js';
export { Controller, type ControllerContext } from './server/application/controller.js';
export type { ErrorInfo } from './server/application/pipeline/error-info.js';
export type { ActionEvent, ActionEvents, ApplicationEvents, RequestEvent } from './server/application/events.js';
export { AccessControl, type AccessRule } from './server/application/filters/access-control.js';
export { ContentNegotiator } from './server/application/filters/content-negotiator.js';
export { Filter, type FilterChain, type FilterDefinition } from './server/application/filters/filter.js';
export { HttpCache } from './server/application/filters/http-cache.js';
export { PageCache } from './server/application/filters/page-cache.js';
export { VerbFilter } from './server/application/filters/request-filters.js';
export {
  type AppParams,
  type Components,
  Module,
  type ModuleConfig,
  type ModuleContext,
} from './server/application/module.js';
export { Params } from './server/application/actions/params.js';
export { ViewAction } from './server/application/actions/view-action.js';

export { Command, type CommandContext } from './server/console/command.js';

export { defineConfig, type Config } from './server/fastify/config.js';
export { createApp, type App } from './server/fastify/create-app.js';

export * from './server/http/exceptions.js';
export type { Formatter } from './server/http/formatters.js';
export type { Request } from './server/http/request.js';
export { Response, type ResponseEvent } from './server/http/response.js';
export { UploadedFile } from './server/http/uploaded-file.js';

export type { UrlHelper } from './server/routing/url-helper.js';
export type { UrlRule, UrlRuleRequest } from './server/routing/rules/custom-rule.js';
export { UrlManager, type UrlManagerOptions, type UrlParams, type UrlRules } from './server/routing/url-manager.js';

shareEntry('mullion', self);
