import type { FastifyInstance, FastifyReply } from 'fastify';
import { ANY, FALSE, NAME, OBJECT, STRING } from '../../core/kinds/common.js';
import { either, required, shape, union } from '../../core/kinds/kind.js';
import { guard, Signature } from '../../core/kinds/signature.js';
import { PlainText } from '../../html/html.js';
import type { Page } from '../../view/page/page.js';
import type { ViewModule } from '../../renderer/renderer.js';
import { pageWithoutRequest } from '../application/page-without-request.js';
import type { Exchange } from '../application/pipeline/exchange.js';
import { formOutcome } from '../application/pipeline/forms.js';
import type { Site } from '../application/site.js';
import { HTML_TYPE, TEXT_TYPE } from '../http/formatters.js';
import type { PluginConfig } from './config.js';
import { openExchange } from './reply-transport.js';

export interface ReplyViewOptions {
  /** In place of the `layout` option; false for none. */
  layout?: string | false;
}

/** A view's name from the root of the views, or a template's source. */
type ViewName = string | { raw: string };

declare module 'fastify' {
  interface FastifyReply {
    /** Data for this reply's views. */
    locals: Record<string, unknown>;
    view(name: ViewName, data?: object, options?: ReplyViewOptions): FastifyReply;
    viewAsync(name: ViewName, data?: object, options?: ReplyViewOptions): Promise<string>;
  }

  interface FastifyInstance {
    view(name: ViewName, data?: object, options?: ReplyViewOptions): Promise<string>;
  }
}

const VIEW = new Signature('view', {
  name: required(union("a view's name, or { raw: source }", NAME, shape({ raw: required(STRING) }, ANY))),
  'data?': OBJECT,
  'options?': shape({ layout: either(STRING, FALSE) }),
});

/** Gives a host's own routes what @fastify/view would. */
export function addViewDecorators(fastify: FastifyInstance, site: Site, config: PluginConfig): void {
  const { renderer } = site;

  const renderPage = async (
    reply: FastifyReply | undefined,
    name: ViewName,
    data?: object,
    options?: ReplyViewOptions,
  ): Promise<string> => {
    const exchange = reply && openExchange(site, reply, bodyOf(reply));
    const page = exchange?.page ?? pageWithoutRequest(site);
    const locals = { ...config.defaultContext, ...reply?.locals, ...data };
    const layoutName = options?.layout ?? config.layout;
    const layout = layoutName
      ? { name: spellLayout(layoutName, page, renderer.root), module: renderer.root }
      : undefined;
    const markup = await (typeof name === 'object'
      ? renderer.renderString(page, String(name.raw), locals, { layout })
      : renderer.render(page, name, locals, { layout }));
    if (reply?.hasHeader('content-type') === false) reply.type(markup instanceof PlainText ? TEXT_TYPE : HTML_TYPE);
    const policy = exchange?.contentSecurityPolicy;
    if (policy !== undefined && !reply?.hasHeader('content-security-policy'))
      reply?.header('content-security-policy', policy);
    for (const [name, values] of (await exchange?.visitorHeaders()) ?? []) {
      if (name !== 'cache-control' || !reply?.hasHeader(name)) exchange?.transport.header(name, values);
    }
    return String(reply && exchange ? (answerForForms(reply, exchange) ?? markup) : markup);
  };

  const render = (reply: FastifyReply | undefined, args: unknown[]): Promise<string> => {
    const guarded = guard(renderPage.bind(undefined, reply), VIEW, renderer.engine.warnAtCaller);
    const rendering = guarded(...(args as [ViewName]));
    site.running.add(rendering);
    return rendering;
  };

  fastify.decorate('view', (...args: unknown[]) => {
    const hasCallback = args.length > 1 && typeof args.at(-1) === 'function';
    const done = hasCallback ? (args.pop() as (error: unknown, page?: string) => void) : undefined;
    const page = render(undefined, args);
    page.then((text) => done?.(null, text), done ?? (() => undefined));
    return page;
  });
  fastify.decorateReply('viewAsync', function (...args) {
    return render(this, args);
  });
  fastify.decorateReply('view', function (...args) {
    render(this, args).then(
      (page) => this.send(page),
      (error: unknown) => this.send(error),
    );
    return this;
  });
  if (!fastify.hasReplyDecorator('locals')) {
    const locals = new WeakMap<FastifyReply, Record<string, unknown>>();
    fastify.decorateReply('locals', {
      getter(this: FastifyReply) {
        if (!locals.has(this)) locals.set(this, {});
        return locals.get(this)!;
      },
      setter(this: FastifyReply, value: Record<string, unknown>) {
        locals.set(this, value);
      },
    });
  }
}

/** A handler may wrap one view's result in another, which must not hide the answer to a trial. */
const trialAnswers = new WeakMap<FastifyReply, string>();

/** Sets the status for a form that failed. For a trial, it returns what to send in place of the page. */
function answerForForms(reply: FastifyReply, exchange: Exchange): string | undefined {
  const outcome = formOutcome(exchange);
  if (typeof outcome === 'object') trialAnswers.set(reply.type('application/json'), JSON.stringify(outcome));
  else if (outcome !== undefined && reply.statusCode === 200) reply.code(outcome);
  return trialAnswers.get(reply);
}

function bodyOf({ request: { body } }: FastifyReply): { fields: Record<string, unknown> } | undefined {
  return typeof body === 'object' && body !== null ? { fields: body as Record<string, unknown> } : undefined;
}

/** @fastify/view names a layout by its file, from the root of the views; Mullion by its name in `layouts/`. */
function spellLayout(name: string, page: Page, root: ViewModule): string {
  const { searchPath } = page.place.render;
  const isBare = /^[^./@]/.test(name);
  const isFromRoot =
    isBare && !searchPath.lookUp(name, root.layouts, root) && searchPath.lookUp(`/${name}`, root.layouts, root);
  return isFromRoot ? `/${name}` : name;
}
