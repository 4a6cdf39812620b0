import { STATUS_CODES } from 'node:http';
import type { Html } from '../../../html/html.js';
import { reportException } from '../../../server/application/debug/exception-report.js';
import { reportRequest } from '../../../server/application/debug/request-report.js';
import type { Exchange } from '../../../server/application/pipeline/exchange.js';
import { HTML_TYPE } from '../../../server/http/formatters.js';
import { NotFoundHttpException } from '../../../server/http/exceptions.js';
import { TOOLS_PATH } from '../channel.js';
import { renderOwn } from '../own-views.js';
import { listSystemViews, listWidgets, loadExamples, type WidgetExhibit } from './exhibits.js';
import { readChoices } from './gallery.js';

/** Answers with one example or system view, as a page of the site's own. The gallery shows it in a frame. */
export async function showFrame(exchange: Exchange, query: URLSearchParams): Promise<void> {
  const { site, response } = exchange;
  try {
    const id = query.get('show') ?? '';
    const widget = listWidgets(site).find((each) => each.id === id);
    const { theme, language, skin } = readChoices(site, query, widget);
    Object.assign(exchange.page, { theme: theme || undefined, language });
    exchange.answer(
      await (widget ? renderExample(exchange, widget, query.get('example') ?? '', skin) : renderSystem(exchange, id)),
    );
  } catch (error) {
    response.statusCode = error instanceof NotFoundHttpException ? 404 : 500;
    response.content = await renderOwn('dev/problem', { problem: reportException(error, site.app.basePath) });
    // Its style has no nonce, and it holds nothing of the site's to protect.
    response.headers.set('content-type', HTML_TYPE).set('content-security-policy', "script-src 'self'");
  }
  await exchange.send();
}

async function renderExample(exchange: Exchange, widget: WidgetExhibit, title: string, skin: string): Promise<Html> {
  const { examples } = await loadExamples(widget);
  const example = Object.hasOwn(examples, title) ? examples[title] : undefined;
  if (example === undefined) throw new NotFoundHttpException(`${widget.name} has no example "${title}".`);
  const { renderer } = exchange.site;
  const options = { module: widget.module, layout: { name: '//dev/preview', module: renderer.root } };
  if ('template' in example) {
    return renderer.renderString(
      exchange.page,
      example.template,
      { ...example.data, skin: skin || undefined },
      options,
    );
  }
  const props = { ...example.props, ...(skin && { skin }) };
  const data = { example: { ...example, name: widget.name, props } };
  return renderer.render(exchange.page, '//dev/example', data, options);
}

function renderSystem(exchange: Exchange, name: string): Html | Promise<Html> {
  const { site, page } = exchange;
  if (!listSystemViews(site).includes(name)) {
    throw new NotFoundHttpException(`There is no "${name}". See ${TOOLS_PATH}/widgets.`);
  }
  const status = Number(/\d(?:\d\d|xx)$/.exec(name)?.[0].replace('xx', '00') ?? 500);
  const data = { status, name: STATUS_CODES[status] ?? 'Error', message: '', details: undefined };
  if (name !== 'system/exception') return site.renderer.render(page, name, data, {});
  const error = new Error('This is how an unexpected error looks.');
  const reports = { exception: reportException(error, site.app.basePath), request: reportRequest(exchange) };
  return site.renderer.render(page, name, { ...data, message: error.message, details: error.stack, ...reports }, {});
}
