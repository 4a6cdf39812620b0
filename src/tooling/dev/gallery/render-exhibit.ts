import { STATUS_CODES } from 'node:http';
import type { Html } from '../../../html/html.js';
import type { RenderOptions } from '../../../renderer/renderer.js';
import type { ExceptionReport } from '../../../server/application/debug/exception-report.js';
import type { RequestReport } from '../../../server/application/debug/request-report.js';
import type { Exchange } from '../../../server/application/pipeline/exchange.js';
import { slotFills, type WidgetExamples } from '../../../widgets/examples.js';
import { placeOfSystemView, type WidgetExhibit } from './exhibits.js';

const MESSAGE = 'This is how an unexpected error looks.';
const FILE = 'controllers/PostController.ts';
const ACTION = 'PostController.actionView';

/** Made up, since a real error's paths and lines differ from one machine to the next. */
const FAILURE: { message: string; details: string; exception: ExceptionReport; request: RequestReport } = {
  message: MESSAGE,
  details: `Error: ${MESSAGE}\n    at ${ACTION} (${FILE}:5:11)`,
  exception: {
    type: 'Error',
    message: MESSAGE,
    causes: [],
    sources: [
      {
        file: FILE,
        line: 5,
        column: undefined,
        firstLine: 4,
        lines: ['  actionView() {', `    throw new Error('${MESSAGE}');`, '  }'],
      },
    ],
    chain: [],
    stack: [
      { name: ACTION, where: `${FILE}:5:11`, isSite: true },
      { name: 'processTicksAndRejections', where: 'node:internal/process/task_queues:95:5', isSite: false },
    ],
  },
  request: {
    method: 'GET',
    url: '/post/view?id=7',
    action: ACTION,
    sections: [{ title: 'Parameters', rows: [['id', '7']] }],
  },
};

/** Whether a system view is a page by itself, and not a part of one. */
export function isWholePage(systemView: string): boolean {
  return !systemView.endsWith('system/partial-error');
}

/** One of a widget's examples. `isFramed` puts it on a page, with the layout `dev/preview`. */
export function renderExample(
  exchange: Exchange,
  widget: WidgetExhibit,
  example: WidgetExamples[string],
  skin: string,
  isFramed: boolean,
): Html | Promise<Html> {
  const { site, page } = exchange;
  // A module's messages apply only under its routes.
  page.place.render.choose({ module: widget.module.id });
  // Alone, it has no bundles of the theme, or a change to one setting would show in the snapshot of every widget.
  const options: RenderOptions = {
    module: widget.module,
    ...(isFramed ? { layout: preview(exchange) } : { as: 'excerpt' }),
  };
  if ('template' in example) {
    return site.renderer.renderString(page, example.template, { ...example.data, skin: skin || undefined }, options);
  }
  const props = { ...example.props, ...(skin && { skin }) };
  const use = { ...example, name: widget.name, props, fills: slotFills(example.slots ?? {}) };
  return site.renderer.render(page, '//dev/example', { example: use }, options);
}

/** A system view, with the data that an error would give it. `isFramed` puts one that is only a part on a page. */
export function renderSystemView(exchange: Exchange, id: string, isFramed: boolean): Html | Promise<Html> {
  const { name, module } = placeOfSystemView(exchange.site, id);
  exchange.page.place.render.choose({ module: module.id });
  const status = Number(/\d(?:\d\d|xx)$/.exec(name)?.[0].replace('xx', '00') ?? 500);
  const data = { status, name: STATUS_CODES[status] ?? 'Error', message: '', details: undefined };
  const layout = isFramed && !isWholePage(name) ? preview(exchange) : undefined;
  return exchange.site.renderer.render(
    exchange.page,
    name,
    { ...data, ...(name === 'system/exception' && FAILURE) },
    { layout, module },
  );
}

function preview({ site }: Exchange): RenderOptions['layout'] {
  return { name: '//dev/preview', module: site.renderer.root };
}
