import type { Html } from '../../html/html.js';
import type { Config } from '../../server/fastify/config.js';
import { createServer } from '../../server/fastify/create-app.js';
import { openExchange } from '../../server/fastify/reply-transport.js';
import type { Page } from '../../view/page/page.js';
import type { Renderer } from '../../renderer/renderer.js';
import { type GivenSlots, slotFills } from '../../widgets/examples.js';
import type { WidgetClass } from '../../widgets/widget.js';
import { errors } from './errors.js';

/** Any other option configures the site, as for `createApp`: `basePath`, `theme`, `language` and so on. */
export interface RenderViewOptions extends Config {
  /** The request's URL. The default is `/`. */
  url?: string;
  headers?: Record<string, string>;
}

export interface RenderWidgetOptions extends RenderViewOptions {
  /** Text, or `Html`. */
  body?: string | Html;
  /** By name: text, `Html`, a function of a scoped slot's arguments, `{ props, body }`, or a list of such objects. */
  slots?: GivenSlots;
  /** Whether the tags of its assets stand round the markup. */
  assets?: boolean;
}

/** A widget's markup, as a page of the site would have it. */
export async function renderWidget(
  widget: string | WidgetClass,
  props: object = {},
  { body, slots = {}, assets = false, ...options }: RenderWidgetOptions = {},
): Promise<string> {
  const [open, close] = options.tags ?? ['<%', '%>'];
  const source = `${open} beginWidget(it.widget, it.props) ${close}${open}= it.body ${close}${open}
    for (const { name, props, body } of it.slots) {
      if (typeof body === 'function') slot(name, props, (args) => { ${close}${open}= body(args ?? {}) ${close}${open} });
      else slot(name, props, () => { ${close}${open}= body ${close}${open} });
    }
    endWidget() ${close}`;
  const data = { widget, props, body, slots: slotFills(slots) };
  return onPage(options, (renderer, page) =>
    renderer.renderString(page, source, data, { as: assets ? 'excerpt' : 'part' }),
  );
}

/** A view's markup, with its assets. It has no layout unless it, or the `layout` option, names one. */
export function renderView(name: string, data: object = {}, options: RenderViewOptions = {}): Promise<string> {
  return onPage(options, (renderer, page) => {
    const layout = options.layout ? { name: options.layout, module: renderer.root } : undefined;
    return renderer.render(page, name, data, { layout });
  });
}

/** Renders for a real request to the site, in place of the action that would have answered it. */
async function onPage(
  { url = '/', headers, ...config }: RenderViewOptions,
  render: (renderer: Renderer, page: Page) => Html | Promise<Html>,
): Promise<string> {
  const { app, site } = await createServer(config);
  try {
    let rendering: Promise<string> | undefined;
    app.fastify.addHook('onRequest', (_, reply) => {
      rendering = (async () => String(await render(site.renderer, openExchange(site, reply).page)))();
      void Promise.allSettled([rendering]).then(() => reply.send());
    });
    await app.inject({ url, headers });
    if (rendering === undefined) throw errors.MULLION_TEST_CANNOT_REQUEST(url, 'the server refused it');
    return await rendering;
  } finally {
    await app.close();
  }
}
