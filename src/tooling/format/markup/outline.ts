import type { Script } from '../../../view/compiler/syntax/script.js';
import { VOID } from '../../check/markup/tags.js';
import { type ParsedTemplate, type Range, rangeAt, rangeFrom } from '../parsed-template.js';
import type { Surroundings } from '../site/surroundings.js';
import { type Boundary, CodeBlocks } from './code-blocks.js';
import { BLOCKS, ENDED_BY, PREFORMATTED, UNSEEN } from './elements.js';
import { type ElementTag, type Gap, isElementTag, type Piece, PieceReader, standsForCode } from './pieces.js';

/** An element that is open, and those round it. */
interface Open {
  name: string;
  /** That of the line where it starts. */
  level: number;
  depth: number;
  /** The block of code that it starts in. */
  block: Block;
  isBlock: boolean;
  isForeign: boolean;
  /** Whether it is the reason why white space is kept. */
  keeps: boolean;
  outer: Open | undefined;
}

interface Block {
  level: number;
  keeps: boolean;
  /** The tag, value or script that it opens in, or undefined in text. */
  within: Range | undefined;
  /** The elements that were open before it. */
  elements: Open | undefined;
}

/** Markup that is nested more deeply is not indented, since the indentation would grow as its square. */
const DEEPEST = 200;

/** Stands for the element of `beginWidget`. */
const BEGUN = '()';

const IGNORE = /^(?:<!--|\/\*|\/\/|#)?\s*prettier-ignore\s*(?:-->|\*\/)?$/;
const OPENS_PRE = /\bbegin\w*\(\s*['"`](?:pre|textarea)\b|['"`][^'"`<]{0,80}<(?:pre|textarea)\b/i;

/** How a template's elements and blocks of code are nested, and where its white space has to stay as it is. */
export class Outline {
  readonly pieces: Piece[];
  /** How deeply the line after each gap is indented. A gap that must stay is not among them. */
  readonly levels = new Map<Gap, number>();
  /** The tags beside which white space does not show. */
  readonly lineBreakers = new Set<Piece>();
  /** The pieces that take no room. */
  readonly unseen = new Set<Piece>();
  /** The gaps directly in a `<head>`. */
  readonly inHead = new Set<Piece>();
  /** The pieces whose white space may show. */
  readonly kept = new Set<Piece>();
  /** Of those, the ones whose code is not formatted either. */
  readonly untouched = new Set<Piece>();
  /** Whether the paths through the template may disagree on where white space shows. */
  isInDoubt: boolean;
  /** Whether it may leave a `<pre>` or the like open, or close another view's. */
  sharesPreformatted = false;

  private elements: Open | undefined;
  private readonly blocks: Block[] = [{ level: -1, keeps: false, within: undefined, elements: undefined }];
  private lastClosed: Block | undefined;
  private keepers = 0;
  private untouchedFrom: Open | undefined;
  private ignoresNext = false;
  private level = 0;
  /** The gap before the present line, until something is on that line. */
  private lineStart: Gap | undefined;
  private readonly boundaries: Boundary[];
  private next = 0;
  private readonly locals = new Set<string>();
  private readonly headEnd: number;
  /** Whether the code names a class or a style that keeps white space, which any computed attribute may then have. */
  private readonly computesKeeping: boolean;

  constructor(
    private readonly template: ParsedTemplate,
    private readonly site: Surroundings,
    private readonly keepsLocals = false,
  ) {
    const { script } = template;
    this.headEnd = template.text.search(/<\/head>|<body\b/i);
    this.computesKeeping = site.styles.keepsSpace('', stringsIn(script).join('\n'));
    const reader = new PieceReader(template);
    this.pieces = reader.pieces;
    this.boundaries = new CodeBlocks(script, site).boundaries;
    this.isInDoubt = reader.isConfused || hasStrayMarkup(script);
    for (const piece of this.pieces) this.read(piece);
    this.sharesPreformatted ||= this.keepers > 0 || template.tags.some((tag) => this.mayOpenPre(tag));
    this.isInDoubt ||= this.sharesPreformatted;
  }

  /** The outline of a template. If one of its functions is called where white space shows, they all keep theirs. */
  static of(template: ParsedTemplate, site: Surroundings): Outline {
    const outline = new Outline(template, site);
    const { script } = template;
    const isCalledThere = script.tree.nodes.some(
      (node) =>
        node.type === 'Identifier' &&
        outline.locals.has(node.name) &&
        outline.showsSpaceAt(script.sourceOffset(node.start)),
    );
    return isCalledThere ? new Outline(template, site, true) : outline;
  }

  /** Whether white space that is printed at an offset may show, or be part of a value or a script. */
  showsSpaceAt(offset: number): boolean {
    const piece = rangeAt(this.pieces, offset)!;
    return this.mayBeKept(piece) || (piece.kind !== 'code' && !standsForCode(piece));
  }

  mayBeKept(piece: Piece): boolean {
    return this.kept.has(piece) || (this.isInDoubt && (this.kept.size > 0 || this.sharesPreformatted));
  }

  private get block(): Block {
    return this.blocks.at(-1)!;
  }

  private read(piece: Piece): void {
    if (this.keepers > 0) this.kept.add(piece);
    if (this.untouchedFrom !== undefined) this.untouched.add(piece);
    if (piece.kind === 'gap') return this.startLine(piece);
    if (piece.kind === 'space') return;

    const isIgnored = this.ignoresNext;
    this.ignoresNext = this.asksToIgnore(piece);
    if (isIgnored) this.untouched.add(piece);
    if (piece.kind === 'start') this.openElement(piece, isIgnored);
    else if (piece.kind === 'end') this.closeElement(piece);
    else if (piece.kind === 'doctype') this.lineBreakers.add(piece);
    else if (piece.kind === 'comment' || (piece.kind === 'raw' && UNSEEN.has(this.elements?.name ?? '')))
      this.unseen.add(piece);

    if (piece.kind !== 'code') this.lineStart = undefined;
    if (isElementTag(piece)) this.readAttributes(piece);
    this.crossBoundaries(piece, piece.end, isIgnored);
    this.lineStart = undefined;
  }

  private asksToIgnore({ kind, start, end }: Piece): boolean {
    const tag = kind === 'code' ? rangeAt(this.template.tags, start) : undefined;
    if (tag === undefined && kind !== 'comment') return false;
    return IGNORE.test(this.template.text.slice(tag?.codeStart ?? start, tag?.noteEnd ?? tag?.codeEnd ?? end).trim());
  }

  private mayOpenPre({ codeStart, codeEnd }: ParsedTemplate['tags'][number]): boolean {
    const code = this.template.text.slice(codeStart, codeEnd);
    return OPENS_PRE.test(code) && !/<\/(?:pre|textarea)>/i.test(code);
  }

  private startLine(gap: Gap): void {
    this.level = Math.max(this.elements?.level ?? -1, this.block.level) + 1;
    this.lineStart = gap;
    if (this.keepers === 0) this.levels.set(gap, this.level);
    if (this.elements?.name === 'head' && gap.start < this.headEnd) this.inHead.add(gap);
  }

  /** Moves the present line out, if what has just closed is the first thing on it. */
  private outdent(level: number): void {
    // What opens later on the line stands beside what has closed, as in `a</li><li>`.
    this.level = this.lineStart === undefined ? Math.min(this.level, level) : level;
    if (this.lineStart !== undefined && this.levels.has(this.lineStart)) this.levels.set(this.lineStart, level);
  }

  private readAttributes(tag: ElementTag): void {
    const { level, blocks } = this;
    const outside = blocks.length;
    for (const gap of tag.gaps) {
      this.crossBoundaries(tag, gap.start);
      const isLast = /^\/?>$/.test(this.template.text.slice(gap.end, Math.min(tag.end, gap.end + 3)));
      this.level = isLast ? level : (blocks.length > outside ? this.block.level : level) + 1;
      if (!this.untouched.has(tag) && !this.kept.has(tag)) this.levels.set(gap, this.level);
      const following = rangeAt(this.template.tags, gap.end);
      this.lineStart = gap;
      if (following !== undefined) this.crossBoundaries(tag, following.end);
      this.lineStart = undefined;
    }
    this.level = level;
  }

  private openElement(tag: ElementTag, isIgnored: boolean): void {
    const { name } = tag;
    const { site } = this;
    while (this.elements?.block === this.block && ENDED_BY.get(this.elements.name)?.has(name)) {
      this.outdent(this.elements.level);
      this.pop(false);
    }
    const written = this.template.text.slice(tag.start, tag.end);
    const widget = name.startsWith('widget:') ? name.slice('widget:'.length) : undefined;
    const inForeign = this.elements?.isForeign === true;
    const isForeign = name === 'svg' || name === 'math' || (inForeign && name !== 'foreignobject');
    const isBlock = BLOCKS.has(name) && !inForeign && !site.styles.mayRunIn(name, written);
    if (isBlock) this.lineBreakers.add(tag);
    else if (UNSEEN.has(name)) this.unseen.add(tag);
    if (VOID.has(name) || (tag.isSelfClosing && (isForeign || standsForCode(tag)))) return;

    const keeps =
      isIgnored ||
      PREFORMATTED.has(name) ||
      site.styles.keepsSpace(name, written) ||
      (this.computesKeeping && this.hasComputedLook(tag)) ||
      (widget !== undefined && site.keepsBody(widget));
    this.push({ name, isBlock, isForeign, keeps });
    if (isIgnored || (name !== '' && PREFORMATTED.has(name))) this.untouchedFrom ??= this.elements;
  }

  /** Whether a value of the template's may give an element a class or a style. */
  private hasComputedLook({ start, end, values }: ElementTag): boolean {
    const { tags, text } = this.template;
    for (let tag = rangeFrom(tags, start); tag !== undefined && tag.start < end; tag = rangeFrom(tags, tag.end)) {
      const value = rangeAt(values, tag.start);
      if (
        value === undefined ||
        /(?:class|style|attributes)\s*=\s*$/i.test(text.slice(Math.max(start, value.start - 20), value.start))
      )
        return true;
    }
    return false;
  }

  private push(element: Pick<Open, 'name' | 'isBlock' | 'isForeign' | 'keeps'>): void {
    const depth = (this.elements?.depth ?? 0) + 1;
    if (element.keeps) this.keepers++;
    if (depth > DEEPEST) this.isInDoubt = true;
    else this.elements = { ...element, depth, level: this.level, block: this.block, outer: this.elements };
  }

  /** Only the end tag of an element that keeps its white space, on the same path as its start, is sure to end that. */
  private pop(isByEndTag: boolean): void {
    const element = this.elements!;
    this.elements = element.outer;
    if (element === this.untouchedFrom) this.untouchedFrom = undefined;
    if (element.keeps && isByEndTag && element.block === this.block) this.keepers--;
  }

  private closeElement(tag: ElementTag): void {
    const element = this.closeNamed(tag.name);
    if (element === undefined) this.sharesPreformatted ||= PREFORMATTED.has(tag.name);
    // A browser passes over an end tag that has no start.
    else if (element.isBlock && element.block === this.block) this.lineBreakers.add(tag);
    else if (UNSEEN.has(tag.name)) this.unseen.add(tag);
  }

  private closeNamed(name: string): Open | undefined {
    let element = this.elements;
    let isInnermost = true;
    for (; element !== undefined && element.name !== name; element = element.outer)
      isInnermost &&= ENDED_BY.has(element.name);
    if (element === undefined) return undefined;
    while (this.elements !== element) this.pop(false);
    this.pop(isInnermost);
    this.outdent(Math.max(element.level, this.block.level + 1));
    return element;
  }

  private crossBoundaries(piece: Piece, end: number, isIgnored = false): void {
    for (let boundary; (boundary = this.boundaries[this.next]) !== undefined && boundary.at < end; this.next++) {
      const { kind, at, local, isAlternative } = boundary;
      const keeps = boundary.keeps === true || isIgnored || (this.keepsLocals && local !== undefined);
      const within = piece.kind === 'code' ? undefined : (isElementTag(piece) && rangeAt(piece.values, at)) || piece;
      if (local !== undefined) this.locals.add(local);
      if (kind === 'begin') this.push({ name: BEGUN, isBlock: false, isForeign: false, keeps });
      else if (kind === 'end') this.closeNamed(BEGUN);
      else if (kind === 'close') this.closeBlock(within);
      else {
        if (isAlternative && this.lastClosed !== undefined) this.elements = this.lastClosed.elements;
        if (keeps) this.keepers++;
        this.blocks.push({ level: this.level, keeps, within, elements: this.elements });
        this.isInDoubt ||= this.blocks.length > DEEPEST;
      }
      // A case has no closing mark, so the brace that follows one decides where its line stands.
      if (kind !== 'close' || this.boundaries[this.next + 1]?.at !== at) this.lineStart = undefined;
      this.lastClosed = kind === 'close' ? this.lastClosed : undefined;
    }
  }

  private closeBlock(within: Range | undefined): void {
    const block = (this.lastClosed = this.blocks.pop()!);
    this.isInDoubt ||= block.within !== within;
    if (block.keeps) this.keepers--;
    this.outdent(block.level);
    // What the block leaves open stays open, as in a link that is there only sometimes.
    const left: Open[] = [];
    for (; this.elements?.block === block; this.pop(false)) left.unshift(this.elements);
    for (const element of left.filter(({ name }) => !ENDED_BY.has(name))) {
      const outer = this.elements;
      this.elements = { ...element, level: block.level, block: this.block, isBlock: false, keeps: false, outer };
    }
  }
}

/** Whether some markup has no boundaries to follow: that of `<% if (a) %>text`, or what a comment hides in EJS. */
function hasStrayMarkup({ markup, tokens, tree }: Script): boolean {
  const statements = new Set<unknown>(markup.values());
  return (
    [...markup.keys()].some((node) => !/^(?:Program|Block|SwitchCase)/.test(tree.parent(node).type)) ||
    tokens.some((token) => token.kind !== 'code' && token.text.trim() !== '' && !statements.has(token))
  );
}

/** The strings in a template's code, but for those that start as a sentence does. */
function stringsIn({ tree }: Script): string[] {
  return tree.nodes
    .flatMap((node) =>
      node.type === 'Literal' ? String(node.value) : node.type === 'TemplateElement' ? node.value.raw : [],
    )
    .filter((text) => !/^\p{Lu}/u.test(text));
}
