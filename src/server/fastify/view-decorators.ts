import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { ANY, NAME, OBJECT, STRING } from '../../core/kinds/common.js';
import { required, shape, union } from '../../core/kinds/kind.js';
import { guard, Signature } from '../../core/kinds/signature.js';
import { pageWithoutRequest } from '../application/page-without-request.js';
import type { Site } from '../application/site.js';
import { ROUTE_VIEW_OPTIONS, type RouteViewOptions } from '../hosting/call-options.js';
import { answerWithView, renderMarkup } from '../hosting/render-view.js';
import type { PluginConfig } from './config.js';
import { openExchange, ReplyTransport } from './reply-transport.js';

export interface ReplyViewOptions extends RouteViewOptions {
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
  'options?': ROUTE_VIEW_OPTIONS,
});

/** Gives a host's own routes what @fastify/view would. */
export function addViewDecorators(fastify: FastifyInstance, site: Site, config: PluginConfig): void {
  const { renderer } = site;

  const renderPage = async (
    reply: FastifyReply | undefined,
    mayStream: boolean,
    name: ViewName,
    given?: object,
    options?: ReplyViewOptions,
  ): Promise<string | Readable> => {
    const data = { ...config.defaultContext, ...reply?.locals, ...given };
    const call = { name, data, options: mayStream ? options : { ...options, stream: false }, layout: config.layout };
    if (reply === undefined) return String(await renderMarkup(renderer, pageWithoutRequest(site), call));
    const answer = await answerWithView(openExchange(site, reply, bodyOf(reply)), new ReplyTransport(reply), call);
    if (typeof answer === 'string') trialAnswers.set(reply, answer);
    return trialAnswers.get(reply) ?? (answer instanceof Readable ? answer : String(answer));
  };

  const render = (reply: FastifyReply | undefined, args: unknown[], mayStream = false): Promise<string | Readable> => {
    const guarded = guard(renderPage.bind(undefined, reply, mayStream), VIEW, renderer.engine.warnAtCaller);
    const rendering = guarded(...(args as [ViewName]));
    site.running.add(rendering);
    return rendering;
  };

  fastify.decorate('view', (...args: unknown[]) => {
    const hasCallback = args.length > 1 && typeof args.at(-1) === 'function';
    const done = hasCallback ? (args.pop() as (error: unknown, page?: string) => void) : undefined;
    const page = render(undefined, args) as Promise<string>;
    page.then((text) => done?.(null, text), done ?? (() => undefined));
    return page;
  });
  fastify.decorateReply('viewAsync', function (...args) {
    return render(this, args) as Promise<string>;
  });
  fastify.decorateReply('view', function (...args) {
    render(this, args, true).then(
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

function bodyOf({ request: { body } }: FastifyReply): { fields: Record<string, unknown> } | undefined {
  return typeof body === 'object' && body !== null ? { fields: body as Record<string, unknown> } : undefined;
}
