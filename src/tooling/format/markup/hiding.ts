import { memberName, type Node } from '../../../view/compiler/syntax/syntax-tree.js';
import { type ParsedTemplate, rangeFrom } from '../parsed-template.js';
import type { Call } from './calls.js';
import { calleeName } from './code-blocks.js';
import type { Outline } from './outline.js';
import { Paths, type Step } from './paths.js';
import { isElementTag, type Piece, standsForCode } from './pieces.js';

/** Where a view or a widget hides white space on every path, with a block's edge or white space of its own. */
export interface Edges {
  start: boolean;
  end: boolean;
  /** At the start of its body, and of each slot. */
  bodyStart: boolean;
  bodyEnd: boolean;
}

export type EdgesOf = (call: Call) => Edges;

export const NO_EDGES: Edges = { start: false, end: false, bodyStart: false, bodyEnd: false };

type Side = 'before' | 'after';

/** Which of a widget's edges stands on each side of a call. */
const EDGE_AT = {
  include: { before: 'start', after: 'end' },
  widget: { before: 'start', after: 'end' },
  begin: { before: 'start', after: 'bodyStart' },
  end: { before: 'bodyEnd', after: 'end' },
} as const;

const NAMES_BODY = /^(?:\$?content|body|slots|renderSlot|slotList|include\w*|partial)$/;

/** Tells where white space would be hidden by what is printed beside it. */
export class Hiding {
  constructor(
    private readonly steps: readonly Step[],
    private readonly outline: Outline,
    /** Whether a piece of white space is sure to be printed. */
    private readonly isPrinted: (space: Piece) => boolean,
    private readonly edgesOf: EdgesOf,
  ) {}

  /** The pieces where white space may come between two things, or be all that keeps an element from being `:empty`. */
  findShowing(): Set<Step['what']> {
    const isNothing = (step: Step): boolean => this.isNothing(step);
    const mayBeNothing = (step: Step): boolean =>
      step.what === 'unknown' || isNothing(step) || (isCall(step.what) && this.isSolid(step, 'before'));
    const isTag =
      (kind: string) =>
      ({ what }: Step): boolean =>
        isPiece(what) &&
        isElementTag(what) &&
        what.kind === kind &&
        !this.outline.unseen.has(what) &&
        !standsForCode(what);

    const between = (first: typeof isNothing, last: typeof isNothing, through: typeof isNothing): Step[] => {
      const leadsToLast = reach(this.steps.filter(last), 'before', through);
      return [...reach(this.steps.filter(first), 'after', through)].filter((step) => leadsToLast.has(step));
    };
    const showing = [
      ...between(
        (step) => this.isSolid(step, 'after'),
        (step) => this.isSolid(step, 'before'),
        isNothing,
      ),
      ...between(isTag('start'), isTag('end'), mayBeNothing),
    ];
    return new Set(showing.map(({ what }) => what));
  }

  /** Whether white space on one side of some steps is hidden on every path. */
  isHidden(steps: readonly Step[], side: Side): boolean {
    const passed = [...steps, ...reach([...steps], side, (step) => this.isNothing(step))];
    const facing = side === 'after' ? 'before' : 'after';
    return !passed.some((step) => step[side].some((next) => this.isSolid(next, facing)));
  }

  private isNothing({ what }: Step): boolean {
    if (!isPiece(what)) return what === 'junction';
    if (what.kind === 'gap' || what.kind === 'space') return !this.outline.kept.has(what) && !this.isPrinted(what);
    // What a widget's tag prints is told by the step of its call.
    return this.outline.unseen.has(what) || standsForCode(what);
  }

  /** Whether white space on one side of a step may show. */
  private isSolid(step: Step, side: Side): boolean {
    const { what } = step;
    if (isCall(what)) return what.role === 'body' || !this.edgesOf(what)[EDGE_AT[what.role][side]];
    if (!isPiece(what)) return what === 'unknown';
    if (what.kind === 'gap' || what.kind === 'space') return this.outline.kept.has(what);
    return !this.isNothing(step) && !this.outline.lineBreakers.has(what);
  }
}

/** The edges of what a view prints. */
export function edgesOfView(template: ParsedTemplate, outline: Outline, edgesOf: EdgesOf): Edges {
  const { script, text } = template;
  const { nodes } = script.tree;
  const leaves = (node: Node): boolean =>
    node.type === 'ReturnStatement' || (node.type === 'CallExpression' && calleeName(node) === 'layout');
  if (outline.isInDoubt || nodes.some(leaves)) return NO_EDGES;

  // Only line breaks count. Indentation would make the answer depend on whether the view has been formatted yet.
  const printed = template.printedText();
  const breaksLine = ({ start, end }: Piece): boolean => {
    const range = rangeFrom(printed, start);
    return range !== undefined && text.slice(Math.max(start, range.start), Math.min(end, range.end)).includes('\n');
  };
  const { steps, entry, exit } = new Paths(template, outline.pieces);
  const hiding = new Hiding(steps, outline, breaksLine, edgesOf);
  const bodies = steps.filter(({ what }) => isCall(what) && what.role === 'body');
  const isTested = (node: Node): boolean => {
    const parent = script.tree.parent(node);
    return parent.type === 'IfStatement' ? parent.test === node : /Expression$/.test(parent.type) && isTested(parent);
  };
  // `this.slots.a` names the body once, and so does `this.slots.body`.
  const isSlotName = (node: Node): boolean => {
    const parent = script.tree.parent(node);
    return parent.type === 'MemberExpression' && parent.property === node && memberName(parent.object) === 'slots';
  };
  const uses = nodes.filter(
    (node) => node.type === 'Identifier' && NAMES_BODY.test(node.name) && !isSlotName(node) && !isTested(node),
  );
  const isOnlyPrinted = uses.length === bodies.length;
  return {
    start: hiding.isHidden([entry], 'after'),
    end: hiding.isHidden([exit], 'before'),
    bodyStart: isOnlyPrinted && hiding.isHidden(bodies, 'before'),
    bodyEnd: isOnlyPrinted && hiding.isHidden(bodies, 'after'),
  };
}

function isCall(what: Step['what']): what is Call {
  return typeof what !== 'string' && what.kind === 'call';
}

function isPiece(what: Step['what']): what is Piece {
  return typeof what !== 'string' && what.kind !== 'call';
}

function reach(ahead: Step[], direction: Side, through: (step: Step) => boolean): Set<Step> {
  const reached = new Set<Step>();
  for (let step = ahead.pop(); step !== undefined; step = ahead.pop()) {
    for (const next of step[direction]) {
      if (reached.has(next) || !through(next)) continue;
      reached.add(next);
      ahead.push(next);
    }
  }
  return reached;
}
