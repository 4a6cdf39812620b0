import { Readable } from 'node:stream';
import type { Application, Response } from 'express';
import { attempt } from '../../core/attempt.js';
import { ANY, NAME, OBJECT } from '../../core/kinds/common.js';
import { required } from '../../core/kinds/kind.js';
import { guard, Signature } from '../../core/kinds/signature.js';
import { andThen, isThenable, type MaybePromise } from '../../core/maybe-promise.js';
import type { Html } from '../../html/html.js';
import type { Page } from '../../view/page/page.js';
import { pageWithoutRequest } from '../application/page-without-request.js';
import type { Site } from '../application/site.js';
import { ROUTE_VIEW_OPTIONS, type RouteViewOptions } from '../hosting/call-options.js';
import {
  addPageHeaders,
  answerWithView,
  renderMarkup,
  type ViewAnswer,
  type ViewCall,
} from '../hosting/render-view.js';
import { unwrapRefusal } from '../hosting/visit.js';
import { checkEjsSettings } from './ejs-settings.js';
import { findView } from './find-view.js';
import { type Mount, settingsOf } from './settings.js';
import { type ExpressVisit, type MarkedResponse, MOUNT, prefixOf, visitByLocals, visitOf } from './visit.js';

type Data = Record<string, unknown>;
type Callback = (error: unknown, html?: string) => void;
type Render<Self> = (this: Self, name: string, data?: Data | Callback, last?: Callback | RouteViewOptions) => void;

/** Stands for a view that is another engine's. */
const FOREIGN = Symbol('foreign');
type Rendered<T> = MaybePromise<T | typeof FOREIGN>;

const WITH_OPTIONS = new Signature('res.render', {
  name: required(NAME),
  'data?': OBJECT,
  'options?': ROUTE_VIEW_OPTIONS,
  'callback?': ANY,
});

const takenOver = new WeakSet<Application>();

/**
 * Puts Mullion behind an application's `res.render` and `app.render`. The first is replaced on the prototype, so a
 * middleware that wraps it, such as express-ejs-layouts, finds it there whichever of the two runs first.
 */
export function takeOverRendering(app: Application): void {
  if (takenOver.has(app)) return;
  takenOver.add(app);
  const response = (app as Application & { response: Response }).response;
  Object.assign(response, { render: responseRender(Reflect.get(response, 'render') as Render<Response>) });
  Object.assign(app, { render: applicationRender(Reflect.get(app, 'render') as Render<Application>, response) });
}

function responseRender(original: Render<Response>): Render<Response> {
  return function render(name, given, last) {
    const visit = visitOf(this);
    if (visit === undefined) return original.call(this, name, given, last);
    const data = typeof given === 'function' ? undefined : given;
    const done = typeof given === 'function' ? given : typeof last === 'function' ? last : undefined;
    const options = typeof last === 'function' ? undefined : last;
    const passOn = (): void => original.call(this, name, data ?? {}, done);
    const fail = (error: unknown): void => visit.req.next!(unwrapRefusal(error));
    if (done !== undefined) return callBack(() => renderText(visit, name, data), done, passOn, fail);
    void attempt(
      () =>
        andThen(renderAnswer(visit, name, data, options), (answer) =>
          answer === FOREIGN ? passOn() : send(visit, answer),
        ),
      fail,
    );
  };
}

function applicationRender(original: Render<Application>, response: MarkedResponse): Render<Application> {
  return function render(name, given, last) {
    const data = typeof given === 'function' ? undefined : given;
    const done = typeof given === 'function' ? given : last;
    const passOn = (): void => original.call(this, name, given, last);
    const visit = visitByLocals(data?._locals);
    const mount = visit?.mount ?? response[MOUNT];
    if (mount === undefined || typeof done !== 'function') return passOn();
    const work = (): Rendered<string> =>
      visit === undefined ? renderWithoutRequest(this, mount, name, data) : renderText(visit, name, data);
    callBack(work, done, passOn, visit?.req.next ?? ((err): void => mount.sites.log.error({ err })));
  };
}

/** Calls back once. What the callback itself throws goes to `fail`, and never back to the callback. */
function callBack(work: () => Rendered<string>, done: Callback, passOn: () => void, fail: Callback): void {
  const next = attempt<() => void>(
    () => andThen(work(), (text) => (text === FOREIGN ? passOn : (): void => done(null, text))),
    (error) => (): void => done(unwrapRefusal(error)),
  );
  if (isThenable(next)) next.then((call) => call()).catch(fail);
  else next();
}

function renderAnswer(
  visit: ExpressVisit,
  name: string,
  data: Data | undefined,
  options: RouteViewOptions | undefined,
): Rendered<ViewAnswer> {
  return andThen(visit.site, (site) => {
    const exchange = visit.awaitsLayout ?? visit.open(site);
    visit.awaitsLayout = undefined;
    const answer = (): Rendered<ViewAnswer> => {
      // The view is looked for under the theme that will render it.
      if (options?.theme != null) exchange.page.theme = options.theme || undefined;
      const call = callFor(visit.req.app, visit.mount, site, exchange.page, name, data, visit.res);
      if (call === undefined) return FOREIGN;
      call.options = options;
      return answerWithView(exchange, visit.reply, call);
    };
    if (options == null) return answer();
    const checked: (...args: unknown[]) => Rendered<ViewAnswer> = answer;
    return guard(checked, WITH_OPTIONS, site.renderer.engine.warnAtCaller)(name, data, options);
  });
}

function renderText(visit: ExpressVisit, name: string, data: Data | undefined): Rendered<string> {
  return andThen(visit.site, (site) => {
    const { req, res, reply } = visit;
    const exchange = visit.awaitsLayout ?? visit.open(site);
    visit.awaitsLayout = undefined;
    const call = callFor(req.app, visit.mount, site, exchange.page, name, data, res);
    if (call === undefined) return FOREIGN;
    // express-ejs-layouts renders the layout from this callback. On one page, the view's title and assets reach it.
    const isForLayout = isWrapped(res) && typeof data?.contentFor === 'function' && data.layout !== false;
    if (isForLayout) call.as = 'part';
    return andThen(renderMarkup(site.renderer, exchange.page, call), (markup) => {
      const text = textOf(markup);
      if (isForLayout) visit.awaitsLayout = exchange;
      return isForLayout || res.headersSent ? text : andThen(addPageHeaders(exchange, reply), () => text);
    });
  });
}

function renderWithoutRequest(app: Application, mount: Mount, name: string, data: Data | undefined): Rendered<string> {
  return andThen(mount.sites.get(prefixOf(mount), settingsOf(app, mount)), (site) => {
    const page = pageWithoutRequest(site, { isAbsolute: site.app.urlManager.hostInfo !== undefined });
    const call = callFor(app, mount, site, page, name, data, undefined);
    return call === undefined ? FOREIGN : andThen(renderMarkup(site.renderer, page, call), textOf);
  });
}

function callFor(
  app: Application,
  { sites }: Mount,
  { renderer }: Site,
  page: Page,
  name: string,
  given: Data | undefined,
  res: Response | undefined,
): ViewCall | undefined {
  const found = findView(name, app, renderer, page);
  if (found === undefined) return undefined;
  const data: Data = { ...app.locals, ...(res?.locals ?? (given?._locals as Data | undefined)), ...given };
  const template = found.view?.template;
  const isEjs = template?.isEjs === true;
  if (isEjs) checkEjsSettings(app, template, data, renderer.engine.site.report);
  const usual = res === undefined ? undefined : sites.options.layout;
  const layout = res !== undefined && isWrapped(res) ? undefined : layoutOf(data, usual, isEjs);
  return { name: found.name, firstFolder: found.firstFolder, as: undefined, data, layout, options: undefined };
}

/** Most of Express's engines take `layout` among the data. To EJS it is a name like any other. */
function layoutOf({ layout }: Data, usual: ViewCall['layout'], isEjs: boolean): ViewCall['layout'] {
  if (layout !== false && typeof layout !== 'string') return usual;
  return usual === undefined && isEjs ? undefined : layout;
}

/** Whether express-ejs-layouts chooses the layouts. */
function isWrapped(res: Response): boolean {
  return '__render' in res;
}

/** Not `String`, which leaves the nonces out of a part of a page. */
function textOf(markup: Html): string {
  return markup.toBuffer().toString();
}

function send({ res, reply }: ExpressVisit, answer: ViewAnswer): void {
  if (answer instanceof Readable) return reply.send(res.statusCode, answer);
  // Express adds the ETag, and answers HEAD and If-None-Match. A middleware that has wrapped `send` expects text.
  res.send(typeof answer === 'string' ? answer : Object.hasOwn(res, 'send') ? textOf(answer) : answer.toBuffer());
}
