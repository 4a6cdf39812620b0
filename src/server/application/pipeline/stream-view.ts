import type { Html } from '../../../html/html.js';
import type { Page } from '../../../view/page/page.js';
import { syntaxOf } from '../../../view/files/template.js';
import type { RenderOptions } from '../../../renderer/renderer.js';
import { HTML_TYPE, TEXT_TYPE } from '../../http/formatters.js';
import type { Response } from '../../http/response.js';
import type { Exchange } from './exchange.js';
import { formMayFail } from './forms.js';
import { isFetchedByScript } from '../../http/partial-request.js';

const TYPES = { html: HTML_TYPE, xml: 'application/xml; charset=UTF-8', txt: TEXT_TYPE };

/** Makes a view the response's content, to be sent as it becomes ready. */
export async function streamView(
  exchange: Exchange,
  view: string,
  data: object | undefined,
  options: RenderOptions,
): Promise<Response | Html> {
  const { site, page, response } = exchange;
  const type = TYPES[syntaxOf(view)];
  if (!response.headers.has('content-type')) response.headers.set('content-type', type);
  // A page that is being cached has to be complete first.
  if (page.place.ledger.cacheScope !== undefined) return site.renderer.render(page, view, data, options);
  // The status goes with the first byte, and a form anywhere in the page may decide it.
  if (exchange.errorInfo === undefined && formMayFail(exchange.request, data)) {
    response.content = await site.renderer.render(page, view, data, options);
    return response;
  }

  exchange.visitor.expectLateUse();
  const onError = (error: unknown): void => exchange.report(error, 'A part of a streamed page failed');
  // A script reads the whole answer before it shows any, and may keep only a part of it or run none of its scripts.
  const inOrder = isFetchedByScript(exchange.request, response);
  const starting = site.renderer.stream(page, view, data, { ...options, inOrder }, onError);
  site.running.add(workOf(page));
  const content = await starting;
  exchange.own(content);
  response.content = content;
  // Tells nginx not to collect the page before passing it on.
  response.headers.set('x-accel-buffering', 'no');
  return response;
}

/** A page's parts go on after its visitor has left. Those that have run out of time may never end. */
function workOf({ place: { render } }: Page): Promise<void> {
  return new Promise((resolve) => {
    render.signal.addEventListener('abort', () => render.isAbandoned || resolve());
    void Promise.resolve(render.stream?.finished()).then(resolve);
  });
}
