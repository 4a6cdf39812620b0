import type { CallExpression } from 'acorn';
import type { MullionError } from '../../../core/errors.js';
import { findMismatches, type Mismatch } from '../../../core/kinds/mismatch.js';
import type { Signature } from '../../../core/kinds/signature.js';
import { HTML_SIGNATURES } from '../../../html/tags/signatures.js';
import { FORMAT_SIGNATURES, translateSignature } from '../../../i18n/signatures.js';
import { URL_SIGNATURES } from '../../../server/routing/signatures.js';
import type { Node } from '../../../view/compiler/syntax/syntax-tree.js';
import { ASSET_SIGNATURE } from '../../../view/directives/variables.js';
import { PAGE_SIGNATURES } from '../../../view/page/signatures.js';
import { PART_SIGNATURES } from '../../../view/parts/signatures.js';
import { badProp, PropChecker } from '../../../widgets/props/prop-checker.js';
import type { Findings } from '../findings.js';
import type { Graph } from '../names/graph.js';
import { engineName, keyOf } from './references.js';
import type { ViewFile } from './view-file.js';

const SIGNATURES = new Map<string, Signature>([
  ...[HTML_SIGNATURES, FORMAT_SIGNATURES, URL_SIGNATURES, PAGE_SIGNATURES, PART_SIGNATURES]
    .flatMap((table) => [...table.values()])
    .map((signature) => [signature.callee, signature] as const),
  ['$asset', ASSET_SIGNATURE],
  ['$attrs', HTML_SIGNATURES.get('attrs')!],
]);

/** Reports the wrong arguments of helpers, and the wrong props of built-in widgets, that a template spells out. */
export function checkArguments(view: ViewFile, graph: Graph, findings: Findings): void {
  const { script, source, names } = view;
  const report = (node: Node, mismatches: Mismatch[], toError: (mismatch: Mismatch) => MullionError): void => {
    const [start, end] = [script.sourceOffset(node.start), script.sourceOffset(node.end - 1)];
    const [first] = mismatches.filter(({ isHarmless }) => !isHarmless);
    // TypeScript may have said it already.
    if (first !== undefined && !findings.hasErrorIn(source, start, end)) findings.error(toError(first), source, start);
  };

  for (const call of script.tree.nodes) {
    if (call.type !== 'CallExpression' || call.arguments.some(({ type }) => type === 'SpreadElement')) continue;
    const signature = signatureOf(engineName(call.callee, names), call);
    if (signature === undefined) continue;
    report(call, signature.missingAfter(call.arguments.length), signature.toError);
    for (const [index, node] of call.arguments.entries()) {
      // Which of a message's parameters are printed depends on its translation.
      const value = signature.callee === '$t' && node.type === 'ObjectExpression' ? {} : valueOf(node);
      const given = index < signature.most ? value : (value ?? (node.type === 'Literal' ? undefined : true));
      report(node, signature.mismatchesAt(index, given).filter(isCertain), signature.toError);
    }
  }

  for (const [call, reference] of view.references) {
    const [owner, ...others] = graph.widgets.get(reference) ?? [];
    const checker = others.length === 0 ? PropChecker.of(owner?.type.Class) : undefined;
    const props = call.arguments[1];
    if (!checker?.isBuiltIn || props?.type !== 'ObjectExpression') continue;
    for (const property of props.properties) {
      const name = keyOf(property) ?? '';
      const kind = checker.kinds.get(name);
      if (kind !== undefined && property.type === 'Property')
        report(property, findMismatches(kind, valueOf(property.value), name).filter(isCertain), badProp);
    }
  }
}

function signatureOf(callee: string, { arguments: [, second] }: CallExpression): Signature | undefined {
  if (callee !== '$t') return SIGNATURES.get(callee);
  if (second?.type === 'ObjectExpression' || second === undefined) return translateSignature(undefined);
  return second.type === 'Literal' ? translateSignature(second.value) : undefined;
}

/** What is computed stands as undefined, so it may seem to be missing. */
function isCertain({ problem }: Mismatch): boolean {
  return !problem.endsWith('is missing.');
}

/** As much of a value as the source shows. */
function valueOf(node: Node | null): unknown {
  switch (node?.type) {
    case 'Literal':
      return node.regex ? undefined : node.value;
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return () => undefined;
    case 'ArrayExpression': {
      const items = node.elements.map(valueOf);
      // The first item tells a route or a format from any other list.
      return items.length > 0 && items[0] === undefined ? undefined : items;
    }
    case 'ObjectExpression': {
      const keys = node.properties.map(keyOf);
      if (keys.some((key) => key === undefined || key === 'toString' || key === 'then')) return undefined;
      const values = node.properties.map((each) =>
        each.type === 'Property' && each.kind === 'init' ? valueOf(each.value) : undefined,
      );
      return Object.fromEntries(keys.map((key, index) => [key, values[index]]));
    }
    default:
      return undefined;
  }
}
