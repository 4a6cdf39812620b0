import type { CallExpression } from 'acorn';
import type { Flow } from '../../../html/context/flow.js';
import { errors } from '../errors.js';
import type { Findings } from '../findings.js';
import { literalsIn } from '../views/references.js';
import type { ViewFile } from '../views/view-file.js';
import { checkIds } from './ids.js';
import { findUnpaired, type Mark } from './pairs.js';
import { readTags, VOID } from './tags.js';

const START_IS_OPTIONAL = ['html', 'head', 'body', 'tbody', 'colgroup'];

/** Warns of elements that are unclosed or crossed, and of repeated ids. */
export function checkElements(view: ViewFile, findings: Findings): void {
  const tags = view.syntax === 'txt' || view.isCode ? undefined : readTags(view);
  if (tags === undefined) return;
  const { source, script } = view;
  const widgets = widgetMarks(view);
  const { unclosed, stray, crossed } = findUnpaired(
    view.flow.root,
    (piece) => tags.marks.get(piece) ?? widgets.get(piece) ?? [],
  );

  // A header that opens the page leaves elements for a footer to close. Code, too, may write one half of a pair.
  const body = [...tags.marks.values()].flat().filter(({ name }) => name === 'body');
  const isHeader = body.length > 0 && body.every(isStart) && !script.code.includes('$content');
  const isFooter = body.length > 0 && !body.some(isStart);
  // In EJS, it is usual for any partial to open what another closes.
  const isWhole = body.length > 0 && !isHeader && !isFooter && view.references.size === 0;
  const isPiece = script.dialect === 'ejs' && !isWhole;
  const opensInCode = /\.(?:begin|open)(?!Widget)\w*\(/.test(script.code);
  const closesInCode = /\.(?:end|close)(?!Widget|sWith)\w*\(/.test(script.code);

  for (const { name = '', at } of isPiece || isHeader || closesInCode ? [] : unclosed) {
    if (!script.code.includes(`</${name}`)) findings.warn(errors.MULLION_UNCLOSED_ELEMENT(name), source, at);
  }
  for (const { name = '', at } of isPiece || isFooter || opensInCode ? [] : stray) {
    if (START_IS_OPTIONAL.includes(name) || script.code.includes(`<${name}`)) continue;
    findings.warn(errors.MULLION_STRAY_END_TAG(name, view.syntax === 'html' && VOID.has(name)), source, at);
  }
  for (const [end, inner] of crossed) {
    findings.warn(errors.MULLION_CROSSED_ELEMENTS(end.name!, inner.name!, source.describe(inner.at)), source, end.at);
  }
  checkIds(view, tags.ids, findings);
}

/** A widget's tags nest with elements. A slot's body is checked by itself, as every body is. */
function widgetMarks({ script, names, flow }: ViewFile): Map<Flow, Mark[]> {
  const marks = new Map<Flow, Mark[]>();
  const open: string[] = [];
  for (const call of script.tree.nodes) {
    const directive = names.directives.get(call)?.name;
    if ((directive !== 'beginWidget' && directive !== 'endWidget') || !script.isGenerated(call)) continue;
    const role = directive === 'beginWidget' ? 'start' : 'end';
    if (role === 'start') open.push(`widget:${literalsIn((call as CallExpression).arguments[0], script)[0]!.text}`);
    const name = role === 'start' ? open.at(-1) : open.pop();
    marks.set(flow.probes.get(call)!, [{ role, name, at: script.sourceOffset(call.start) }]);
  }
  return marks;
}

function isStart({ role }: Mark): boolean {
  return role === 'start';
}
