import { maskText } from '../../services/log/secrets.js';
import { Exchange } from '../../server/application/pipeline/exchange.js';
import type { Host } from '../../view/page/host.js';
import { TOOLS_PATH } from './channel.js';
import { Trace, type TraceNode } from './trace.js';

const MOST_PAGES = 20;

/** The latest requests that rendered anything, newest first. */
export class RecentPages {
  private readonly pages: { id: number; exchange: Exchange; trace: Trace }[] = [];
  private readonly traces = new WeakMap<Exchange, Trace>();
  private count = 0;

  /** An error's page joins the trace of the page that failed. */
  traceFor(exchange: Host): Trace | undefined {
    if (!(exchange instanceof Exchange) || isAside(exchange)) return undefined;
    const trace: Trace =
      this.traces.get(exchange) ??
      new Trace(() => {
        this.pages.unshift({ id: ++this.count, exchange, trace });
        this.pages.splice(MOST_PAGES);
      });
    this.traces.set(exchange, trace);
    return trace;
  }

  /** The data for `dev/last`. By default it is about the last whole page, rather than a fragment fetched since. */
  describe(wanted: number): object {
    const all = this.pages.map(({ id, exchange: { request, response, endpoint }, trace }) => ({
      id,
      trace,
      method: request.method,
      url: maskText(request.url),
      status: response.statusCode,
      action: endpoint?.name,
      isPart: request.isAjax || request.headers['sec-fetch-dest'] === 'empty',
    }));
    const shown = all.find(({ id }) => id === wanted) ?? all.find(({ isPart }) => !isPart) ?? all[0];
    const rows = flatten(shown?.trace.roots ?? [], 0);
    return { all, shown, rows, total: Math.max(0, ...rows.map(({ start, time = 0 }) => start + time)) };
  }
}

/** The tools' own pages, and the error pages for missing images and the like, which nobody sees. */
function isAside({ request: { path, headers } }: Exchange): boolean {
  const isResource = /^(?:image|script|style|font|manifest)$/.test(headers['sec-fetch-dest'] ?? '');
  return isResource || path.startsWith(`${TOOLS_PATH}/`) || /^\/(?:favicon\.ico|\.well-known\/)/.test(path);
}

interface Row extends TraceNode {
  depth: number;
  /** How many runs of a slot it stands for. */
  runs: number;
}

function flatten(nodes: TraceNode[], depth: number, rows: Row[] = []): Row[] {
  // A table runs its slots for every row. Those that render nothing further share one line.
  const slots = new Map<string, Row>();
  for (const node of nodes) {
    const isBare = node.kind === 'slot' && node.children.length === 0 && node.time !== undefined;
    const first = isBare ? slots.get(node.name) : undefined;
    if (first !== undefined) {
      first.runs++;
      first.time! += node.time!;
      continue;
    }
    const row = { ...node, depth, runs: 1 };
    if (isBare) slots.set(node.name, row);
    rows.push(row);
    flatten(node.children, depth + 1, rows);
  }
  return rows;
}
