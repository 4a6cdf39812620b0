import { words } from '../../../html/elements.js';
import type { Script } from '../../../view/compiler/syntax/script.js';
import { memberName, type Node } from '../../../view/compiler/syntax/syntax-tree.js';
import { calleeName, isPrintedInPlace, literalName } from '../markup/code-blocks.js';
import type { Outline } from '../markup/outline.js';
import { type ParsedTemplate, rangeAt } from '../parsed-template.js';

const NAMES_VIEW = words('layout include includeAsync partial');
const PRINTS_NAMED = words('include includeAsync partial block widget beginWidget');
const BODIES = words('$content body');

/** The layouts and partials that a template names. */
export function namedViews({ script }: ParsedTemplate): string[] {
  return script.tree.nodes.flatMap((node) => {
    if (node.type === 'CallExpression') return NAMES_VIEW.has(calleeName(node)) ? (literalName(node) ?? []) : [];
    // As in the props of ContentDecorator.
    const isView = node.type === 'Property' && node.key.type === 'Identifier' && node.key.name === 'view';
    return isView && node.value.type === 'Literal' ? String(node.value.value) : [];
  });
}

export interface Uses {
  /** The views, blocks and widgets whose white space it shows, or may read. */
  preformatted: string[];
  /** Whether it does so with the body that it is given. */
  keepsBody: boolean;
  /** Whether it prints any value where white space shows. In a widget's view, that may be a slot. */
  keepsValues: boolean;
}

/** What a template does to the white space of others. With `isKept`, all of it is printed where that shows. */
export function findUses({ script }: ParsedTemplate, outline: Outline, isKept: boolean): Uses {
  const uses: Uses = { preformatted: [], keepsBody: isKept || outline.sharesPreformatted, keepsValues: isKept };
  const shows = (node: Node): boolean => isKept || outline.showsSpaceAt(script.sourceOffset(node.start));
  for (const node of script.tree.nodes) {
    if (node.type === 'CallExpression' && PRINTS_NAMED.has(calleeName(node))) {
      const name = literalName(node);
      const isValue = calleeName(node) !== 'beginWidget' && !isPrintedInPlace(script, node);
      if (name !== undefined && (isValue || shows(node))) uses.preformatted.push(name);
    } else if (node.type === 'Identifier' && BODIES.has(node.name) && isRead(script, node)) {
      uses.keepsBody ||= shows(node) || (node.name === '$content' && !isPrintedInPlace(script, node));
    } else if (/^(?:slots|renderSlot|slotList)$/.test(memberName(node) ?? '')) {
      uses.keepsValues ||= shows(node) || isArgument(script, node);
    } else if (script.markup.has(node) && script.markup.get(node)!.kind !== 'text') {
      const piece = rangeAt(outline.pieces, script.sourceOffset(node.start))!;
      uses.keepsValues ||= outline.mayBeKept(piece);
    }
  }
  return uses;
}

function isRead({ tree }: Script, name: Node): boolean {
  const parent = tree.parent(name);
  if (parent.type === 'Property') return parent.value === name;
  if (parent.type !== 'MemberExpression') return true;
  // `it.body` is the body, and `post.body` is not.
  if (parent.property === name)
    return parent.object.type === 'Identifier' && /^(?:it|locals)$/.test(parent.object.name);
  return memberName(parent) !== 'isEmpty';
}

/** Whether a slot is handed to a function, or to a template literal. */
function isArgument(script: Script, node: Node): boolean {
  const { tree } = script;
  const parent = tree.parent(node);
  if (memberName(parent) === 'toString') return true;
  if (parent.type === 'MemberExpression' || parent.type === 'ChainExpression' || tree.callOf(node) !== undefined)
    return isArgument(script, parent);
  return parent.type === 'CallExpression' || parent.type === 'TemplateLiteral';
}
