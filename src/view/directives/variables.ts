import { NAME } from '../../core/kinds/common.js';
import { required } from '../../core/kinds/kind.js';
import { guard, guardHelper, Signature } from '../../core/kinds/signature.js';
import type { HtmlTag } from '../../html/template.js';
import { errors, expectName } from '../errors.js';
import type { Frame } from '../rendering/frame.js';
import { HOST_NAMES, urlFor } from '../page/host.js';
import { pageAt } from '../page/page.js';
import { partFunction } from '../parts/part-function.js';
import { PART_SIGNATURES } from '../parts/signatures.js';

export const ASSET_SIGNATURE = new Signature('$asset', { name: required(NAME) });

/** How each of the engine's `$` names is read. */
export function variables(html: HtmlTag): Record<string, (frame: Frame) => unknown> {
  const fromHost = HOST_NAMES.map((name) => {
    const read = (frame: Frame): unknown => frame.here.fromHost(name);
    return [`$${name}`, read] as const;
  });
  return {
    $content: readContent,
    $page: (frame) => pageAt(frame.here),
    $asset: (frame) =>
      guard((name: unknown) => assetUrl(frame, name), ASSET_SIGNATURE, frame.render.catalog.site.warnAtCaller),
    $attrs: () => html.attrs,
    $html: () => html,
    $part: (frame) =>
      guardHelper(partFunction(frame.parts, html.attrs), PART_SIGNATURES, frame.render.catalog.site.warnAtCaller),
    $t: (frame) => frame.render.locale.t,
    $format: (frame) => frame.render.locale.format,
    ...Object.fromEntries(fromHost),
  };
}

function readContent(frame: Frame): unknown {
  const { content, wraps } = frame.scope;
  // Where a layout first reads its content is where the view's assets stand among the layout's.
  if (wraps !== undefined) wraps.printedAt ??= frame.here.part();
  return content;
}

function assetUrl({ render: { catalog, theme, host } }: Frame, name: unknown): string {
  if (catalog.site.baseUrl === undefined) throw errors.MULLION_NEEDS_SERVER('$asset');
  expectName("An asset's name", name);
  return urlFor(host, catalog.publisher.url(name, theme));
}
