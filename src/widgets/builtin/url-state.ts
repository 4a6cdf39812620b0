import type { Widget } from '../widget.js';

/** The name of a list's parameter. A link must mean this widget on the next request too. */
export function paramOf(widget: Widget & { pageParam?: string; sortParam?: string }, kind: 'page' | 'sort'): string {
  return widget[`${kind}Param`] ?? `${widget.page.stableId(widget.id)}-${kind}`;
}

/** As `readUrlValue`, but anything other than text counts as absent. */
export function readParam(widget: Widget, name: string): string | undefined {
  const value = readUrlValue(widget, name);
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

/** A parameter of the page's URL, from its query or from a rule's path. */
export function readUrlValue(widget: Widget, name: string): unknown {
  const { context } = widget;
  if (!context.hasServer) return undefined;
  widget.page.dependOnUrl();
  const { request, url } = context;
  let value = request.query[name];
  if (value === undefined && url.current() !== url.current({ [name]: null })) {
    const parsed = context.app.urlManager.parse({ method: request.method, url: request.origin + request.url });
    value = parsed !== null && 'params' in parsed ? parsed.params[name] : undefined;
  }
  return value;
}

/** The page that is nearest to the one asked for, counting from 1. */
export function nearestPage(asked: string | number | undefined, pageCount: number): number {
  return /^\d+$/.test(String(asked)) ? Math.max(1, Math.min(Number(asked), pageCount)) : 1;
}

/** The first page has no number in its URL, so that it has only one URL. */
export function pageUrl(widget: Widget, param: string, page: number): string {
  widget.page.dependOnUrl();
  return widget.context.url.current({ [param]: page === 1 ? null : page });
}
