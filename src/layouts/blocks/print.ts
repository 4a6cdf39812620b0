import { type Hole, type Html, withHole } from '../../html/html.js';
import type { Place } from '../../view/rendering/place.js';
import type { SourcePoint } from '../../view/rendering/template-error.js';
import { errors } from '../errors.js';
import { type Block, blockAt, Blocks, type Contents } from './block.js';
import { compose, showsDefault } from './compose.js';
import { type Default, EarlierHole, type Fill, type Print, type Use } from './fills.js';
import { noteRead, noteValue } from './lost-fills.js';

/** The body of a fill or an addition, while it runs. */
export interface Body {
  readonly name: string;
  readonly how: Fill['how'];
  /** Set if it reads its own block as a value: the last fill that it could see. */
  read: { last: Fill | undefined } | undefined;
}

export const bodies = new WeakMap<Place, Body>();

export function bodyRound(place: Place): Body | undefined {
  for (const step of place.lineage()) if (bodies.has(step)) return bodies.get(step);
  return undefined;
}

/** A block that is printed before it is certain what fills it. */
export class BlockHole implements Hole {
  constructor(
    readonly print: Print,
    readonly fallback: Default,
    private readonly place: Place,
    private readonly call: SourcePoint | undefined,
  ) {}

  fill(): Html | string {
    if (this.place.stream !== undefined) blockAt(this.place, this.print.name).noteSent(this.print);
    return this.contentWithout([]);
  }

  private contentWithout(holders: BlockHole[]): Html | '' {
    const { place, print } = this;
    if (holders.includes(this)) throw place.locate(errors.MULLION_BLOCK_IN_ITSELF(print.name), this.call);
    const { fills, additions } = gather(place, print.name, (block) => block.contentsFor(print));
    const content = compose(fills, additions, this.fallback, print);
    if (content === '' || content.parts === null) return content;
    for (const piece of content.pieces()) if (piece instanceof BlockHole) piece.contentWithout([...holders, this]);
    return content;
  }
}

/** What a place's own ledger has for a block, after what those round it have. */
function gather(place: Place, name: string, take: (block: Block) => Contents): Contents {
  const { ledger: own } = place;
  let all: Contents = { fills: [], additions: [] };
  let isFromOutside = false;
  for (const ledger of own.outwards()) {
    const block = ledger.peek(Blocks)?.byName.get(name);
    if (block === undefined) continue;
    const { fills, additions } = take(block);
    isFromOutside ||= ledger.cacheScope !== own.cacheScope && fills.length + additions.length > 0;
    all = { fills: [...fills, ...all.fills], additions: [...additions, ...all.additions] };
  }
  // Cached markup must not keep a fill that came from outside it.
  if (isFromOutside) own.preventCaching();
  else own.dependOn(`block:${name}`, undefined);
  all.fills.sort((a, b) => a.level - b.level);
  return all;
}

function seenFrom(place: Place, name: string, within: Use | undefined, withAdditions: boolean): Contents {
  return gather(place, name, (block) => ({
    fills: block.fillsSeenFrom(place, within),
    additions: withAdditions ? block.additionsSeenFrom(place, within) : [],
  }));
}

const isLayout = (place: Place): boolean => place.label?.kind === 'layout';

/** The layout of a partial or of a widget's view sees that view's fills alone. */
function wrappedPartial(place: Place): Place | undefined {
  const lineage = [...place.lineage()];
  const layout = lineage.findIndex(isLayout);
  const wrapped = layout === -1 ? undefined : lineage.slice(layout).find((step) => !isLayout(step));
  return wrapped?.parent === place.render.root ? undefined : wrapped;
}

/** What has been given to a block so far. */
export function blockValue(place: Place, print: Print, fallback: Default): Html | '' {
  const { name } = print;
  noteRead(place, name);
  const body = bodyRound(place);
  const isOwn = body?.name === name;
  const { fills, additions } = seenFrom(place, name, wrappedPartial(place), !isOwn);
  if (isOwn) body.read = { last: fills.at(-1) };
  else noteValue(place, name, fills.at(-1));
  return compose(fills, additions, fallback, print);
}

/** A block as one place prints it. `isInText` is whether the result goes to the output as it is. */
export function printBlock(
  place: Place,
  print: Print,
  fallback: Default,
  isInText: boolean,
  call?: SourcePoint,
): Html | '' {
  const body = bodyRound(place);
  if (isInText && body?.name === print.name && body.how === 'fill') return printEarlier(place, print, fallback);
  // Inside a fill, waiting for what may still come could make a block hold itself.
  if (body !== undefined || wrappedPartial(place) !== undefined) return blockValue(place, print, fallback);

  noteRead(place, print.name);
  blockAt(place, print.name).addPrint(print);
  const fills = ownFills(place, print.name);
  const mayBeAnothers = print.uses.length > 1 && fills.some(({ uses }) => !print.uses.includes(uses.at(-1)!));
  if (mayBeAnothers || showsDefault(fills)) fallback.get();
  return withHole(new BlockHole(print, fallback, place, call));
}

export function printEarlier(place: Place, print: Pick<Print, 'name' | 'isText'>, fallback: Default): Html {
  if (!hasOwnFill(place, print.name)) fallback.get();
  const known = (): Html | '' =>
    compose(seenFrom(place, print.name, wrappedPartial(place), false).fills, [], fallback, print);
  return withHole(new EarlierHole(print.name, fallback, known));
}

/** The blocks of a name whose fills a cached region may count on. */
function ownBlocks({ ledger: own }: Place, name: string): Block[] {
  const ledgers = [...own.outwards()].filter(({ cacheScope }) => cacheScope === own.cacheScope);
  return ledgers.flatMap((ledger) => ledger.peek(Blocks)?.byName.get(name) ?? []);
}

function ownFills(place: Place, name: string): Fill[] {
  const fills = ownBlocks(place, name)
    .toReversed()
    .flatMap((block) => block.fillsSeenFrom(place, undefined));
  return fills.sort((a, b) => a.level - b.level);
}

function hasOwnFill(place: Place, name: string): boolean {
  return ownBlocks(place, name).some((block) => block.hasFillSeenFrom(place));
}

/** Whether anything has been given to a block, as one place sees it now. */
export function isBlockFilled(place: Place, name: string): boolean {
  noteRead(place, name);
  const { fills, additions } = seenFrom(place, name, undefined, true);
  return fills.length + additions.length > 0;
}
