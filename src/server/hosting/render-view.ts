import type { Readable } from 'node:stream';
import { andThen, type MaybePromise } from '../../core/maybe-promise.js';
import { type Html, PlainText } from '../../html/html.js';
import type { LayoutChoice } from '../../layouts/layouts.js';
import type { Renderer, RenderOptions } from '../../renderer/renderer.js';
import { syntaxOf } from '../../view/files/template.js';
import type { Page } from '../../view/page/page.js';
import type { Exchange } from '../application/pipeline/exchange.js';
import { formOutcome } from '../application/pipeline/forms.js';
import { streamView } from '../application/pipeline/stream-view.js';
import { HTML_TYPE, TEXT_TYPE } from '../http/formatters.js';
import { Response } from '../http/response.js';
import type { RouteViewOptions } from './call-options.js';
import type { HostReply } from './contract.js';

/** One call of `reply.view`, `res.render` or `c.render`. */
export interface ViewCall extends Pick<RenderOptions, 'as' | 'firstFolder'> {
  /** A view's name from the root of the views, or a template's source. */
  name: string | { raw: string };
  data: object;
  options: RouteViewOptions | undefined;
  /** The layout, unless the options name one. */
  layout: string | false | undefined;
}

/** A page, a page that is still being rendered, or the JSON that answers a form's trial in place of a page. */
export type ViewAnswer = Html | Readable | string;

const XML_TYPE = 'application/xml; charset=utf-8';

/** Renders a view to its end, and touches no reply. */
export function renderMarkup(renderer: Renderer, page: Page, call: ViewCall): MaybePromise<Html> {
  const { name, data } = call;
  const options = preparePage(renderer, page, call);
  return typeof name === 'object' && name !== null
    ? renderer.renderString(page, String(name.raw), data, options)
    : renderer.render(page, name, data, options);
}

/** Renders a view for a route, and gives the reply the status and headers that go with it. The caller sends it. */
export function answerWithView(exchange: Exchange, reply: HostReply, call: ViewCall): MaybePromise<ViewAnswer> {
  return andThen(renderContent(exchange, call), (content) =>
    andThen(addPageHeaders(exchange, reply), () => {
      const outcome = formOutcome(exchange);
      if (typeof outcome === 'object') {
        reply.header('content-type', 'application/json; charset=utf-8');
        return JSON.stringify(outcome);
      }
      if (outcome !== undefined && reply.status === 200) reply.status = outcome;
      if (!reply.hasHeader('content-type')) reply.header('content-type', typeOf(call, content));
      return content;
    }),
  );
}

/** Adds the policy, the cookies and the caching rules that a rendered page calls for. The route's own word stands. */
export function addPageHeaders(exchange: Exchange, reply: HostReply): MaybePromise<void> {
  const policy = exchange.contentSecurityPolicy;
  if (policy !== undefined && !reply.hasHeader('content-security-policy'))
    reply.header('content-security-policy', policy);
  return andThen(exchange.visitorHeaders(), (headers) => {
    for (const [name, values] of headers ?? []) {
      if (name !== 'content-type' && (name !== 'cache-control' || !reply.hasHeader(name))) reply.header(name, values);
    }
  });
}

function renderContent(exchange: Exchange, call: ViewCall): MaybePromise<Html | Readable> {
  const { site, page, request } = exchange;
  const { name, data, options } = call;
  const isStreamed = options?.stream && options.fragment === undefined && request.sentMethod !== 'HEAD';
  if (!isStreamed || typeof name !== 'string') return renderMarkup(site.renderer, page, call);
  return streamView(exchange, name, data, preparePage(site.renderer, page, call)).then((result) =>
    result instanceof Response ? (result.content as Html | Readable) : result,
  );
}

function preparePage(renderer: Renderer, page: Page, call: ViewCall): RenderOptions {
  const { options, as, firstFolder } = call;
  if (options != null) {
    const { theme, language, timeZone } = options;
    if (theme != null) page.theme = theme || undefined;
    if (language != null) page.language = language;
    if (timeZone != null) page.timeZone = timeZone;
  }
  const layout = options?.layout ?? call.layout;
  return {
    as,
    firstFolder,
    fragment: options?.fragment,
    layout: layout ? chooseLayout(layout, page, renderer) : undefined,
  };
}

/** Other engines name a layout by its file, from the root of the views; Mullion by its name in `layouts/`. */
function chooseLayout(name: string, page: Page, { root }: Renderer): LayoutChoice {
  const { searchPath } = page.place.render;
  const isBare = /^[^./@]/.test(name);
  const isFromRoot =
    isBare && !searchPath.lookUp(name, root.layouts, root) && searchPath.lookUp(`/${name}`, root.layouts, root);
  return { name: isFromRoot ? `/${name}` : name, module: root };
}

function typeOf({ name }: ViewCall, content: Html | Readable): string {
  const syntax = typeof name === 'string' ? syntaxOf(name) : 'html';
  if (syntax === 'xml') return XML_TYPE;
  return syntax === 'txt' || content instanceof PlainText ? TEXT_TYPE : HTML_TYPE;
}
