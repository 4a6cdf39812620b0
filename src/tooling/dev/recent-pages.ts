import type { LogEntry } from '../../services/log/readable-line.js';
import { maskText } from '../../services/log/secrets.js';
import { Exchange } from '../../server/application/pipeline/exchange.js';
import type { Host } from '../../view/page/host.js';
import { TOOLS_PATH } from './channel.js';
import type { Asked, Reply } from './request-log.js';
import { Trace, type TraceNode } from './trace.js';

const MOST_PAGES = 20;
const MOST_LOG_LINES = 200;

/** One request, with what it rendered and logged. */
interface Visit {
  /** Zero until it is listed. */
  id: number;
  request: Asked;
  response: { readonly statusCode: number };
  exchange?: Exchange;
  trace: Trace;
  log: { entries: LogEntry[]; dropped: number };
}

/** The latest requests that rendered or logged anything, newest first. */
export class RecentPages {
  private readonly pages: Visit[] = [];
  /** By the headers, which are one object for both kinds of request. */
  private readonly visits = new WeakMap<object, Visit>();
  private count = 0;

  /** An error's page joins the trace of the page that failed. */
  traceFor(exchange: Host): Trace | undefined {
    if (!(exchange instanceof Exchange)) return undefined;
    const { request, response } = exchange;
    const visit = this.visitOf(request, response);
    return visit && Object.assign(visit, { request, response, exchange }).trace;
  }

  addToLog(reply: Reply, entry: LogEntry): void {
    const visit = this.visitOf(reply.request, reply);
    if (visit === undefined) return;
    this.list(visit);
    if (visit.log.entries.length < MOST_LOG_LINES) visit.log.entries.push(entry);
    else visit.log.dropped++;
  }

  /** The data for `dev/last`. By default it is about the last whole page, rather than a fragment fetched since. */
  describe(wanted: number): object {
    const all = this.pages.map(({ id, request: { method, url, headers }, response, exchange, trace, log }) => ({
      id,
      trace,
      log,
      method,
      url: maskText(url),
      status: response.statusCode,
      action: exchange?.endpoint?.name,
      isPart: exchange?.request.isAjax === true || headers['sec-fetch-dest'] === 'empty',
    }));
    const shown = all.find(({ id }) => id === wanted) ?? all.find(({ isPart }) => !isPart) ?? all[0];
    const rows = flatten(shown?.trace.roots ?? [], 0);
    return { all, shown, rows, total: Math.max(0, ...rows.map(({ start, time = 0 }) => start + time)) };
  }

  private visitOf(request: Asked, response: Visit['response']): Visit | undefined {
    if (isAside(request)) return undefined;
    const log = { entries: [], dropped: 0 };
    const visit: Visit = this.visits.get(request.headers) ?? {
      ...{ id: 0, request, response, log },
      trace: new Trace(() => this.list(visit)),
    };
    this.visits.set(request.headers, visit);
    return visit;
  }

  private list(visit: Visit): void {
    if (visit.id !== 0) return;
    visit.id = ++this.count;
    this.pages.unshift(visit);
    this.pages.splice(MOST_PAGES);
  }
}

/** The tools' own pages, and the error pages for missing images and the like, which nobody sees. */
function isAside({ url, headers }: Asked): boolean {
  const isResource = /^(?:image|script|style|font|manifest)$/.test(headers['sec-fetch-dest'] ?? '');
  return isResource || url.startsWith(`${TOOLS_PATH}/`) || /^\/(?:favicon\.ico|\.well-known\/)/.test(url);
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
