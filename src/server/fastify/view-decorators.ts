import type { FastifyInstance, FastifyReply } from 'fastify';
import { type Html, PlainText } from '../../html/html.js';
import type { Page } from '../../view/page/page.js';
import type { ViewModule } from '../../renderer/renderer.js';
import { pageWithoutRequest } from '../application/page-without-request.js';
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

/** Gives a host's own routes what @fastify/view would. */
export function addViewDecorators(fastify: FastifyInstance, site: Site, config: PluginConfig): void {
  const { renderer } = site;

  const renderPage = async (
    reply: FastifyReply | undefined,
    name: ViewName,
    data?: object,
    options?: ReplyViewOptions,
  ): Promise<Html> => {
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
    return markup;
  };

  const render: typeof renderPage = (...args) => {
    const rendering = renderPage(...args);
    site.running.add(rendering);
    return rendering;
  };

  fastify.decorate('view', (name: ViewName, ...rest: unknown[]) => {
    const done =
      typeof rest.at(-1) === 'function' ? (rest.pop() as (error: unknown, page?: string) => void) : undefined;
    const page = render(undefined, name, ...(rest as [object?, ReplyViewOptions?])).then(String);
    page.then((text) => done?.(null, text), done ?? (() => undefined));
    return page;
  });
  fastify.decorateReply('viewAsync', function (name, data, options) {
    return render(this, name, data, options).then(String);
  });
  fastify.decorateReply('view', function (name, data, options) {
    render(this, name, data, options)
      .then(String)
      .then(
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
