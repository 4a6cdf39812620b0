import type { Html } from '../../../html/html.js';
import { reportException } from '../../../server/application/debug/exception-report.js';
import type { Exchange } from '../../../server/application/pipeline/exchange.js';
import { HTML_TYPE } from '../../../server/http/formatters.js';
import { NotFoundHttpException } from '../../../server/http/exceptions.js';
import { TOOLS_PATH } from '../channel.js';
import { renderOwn } from '../own-views.js';
import { readChoices } from './choices.js';
import { CHANGE, changesIn, controlsFor } from './controls.js';
import { listSystemViews, listWidgets, loadExamples, type WidgetExhibit } from './exhibits.js';
import { renderExample, renderSystemView } from './render-exhibit.js';
import { describeMembers } from './widget-docs.js';

/** Answers with one example or system view, as a page of the site's own. The gallery shows it in a frame. */
export async function showFrame(exchange: Exchange, query: URLSearchParams): Promise<void> {
  const { site, response } = exchange;
  try {
    const id = query.get('show') ?? '';
    const widget = listWidgets(site).find((each) => each.id === id);
    const { theme, language, skin } = readChoices(site, query, widget);
    Object.assign(exchange.page, { theme: theme || undefined, language });
    exchange.answer(await (widget ? showExample(exchange, widget, query, skin) : showSystemView(exchange, id)));
  } catch (error) {
    response.statusCode = error instanceof NotFoundHttpException ? 404 : 500;
    response.content = await renderOwn('dev/problem', { problem: reportException(error, site.app.basePath) });
    // Its style has no nonce, and it holds nothing of the site's to protect.
    response.headers.set('content-type', HTML_TYPE).set('content-security-policy', "script-src 'self'");
  }
  await exchange.send();
}

async function showExample(
  exchange: Exchange,
  widget: WidgetExhibit,
  query: URLSearchParams,
  skin: string,
): Promise<Html> {
  const title = query.get('example') ?? '';
  const { examples } = await loadExamples(widget);
  const example = Object.hasOwn(examples, title) ? examples[title] : undefined;
  if (example === undefined) throw new NotFoundHttpException(`${widget.name} has no example "${title}".`);
  if ('template' in example || ![...query.keys()].some((name) => name.startsWith(CHANGE)))
    return renderExample(exchange, widget, example, skin, true);
  const changes = changesIn(query, controlsFor(describeMembers(exchange.site, widget).props, example.props));
  return renderExample(exchange, widget, { ...example, props: { ...example.props, ...changes } }, skin, true);
}

function showSystemView(exchange: Exchange, name: string): Html | Promise<Html> {
  if (listSystemViews(exchange.site).includes(name)) return renderSystemView(exchange, name, true);
  throw new NotFoundHttpException(`There is no "${name}". See ${TOOLS_PATH}/widgets.`);
}
