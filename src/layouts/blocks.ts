import { awaitedLater } from '../core/maybe-promise.js';
import { type Hole, type Html, whenComplete, withHole } from '../html/html.js';
import type { Call, OwnDirective } from '../view/directives/call.js';
import { expectName } from '../view/errors.js';
import type { Place } from '../view/rendering/place.js';
import { runBody } from '../view/rendering/run.js';
import { type Entry, OrderedValues } from '../view/page/ordered-values.js';
import { errors } from './errors.js';

/** The fills of a page's blocks: by name, then by the number of layouts that the fill is inside. */
export class Blocks {
  readonly fills = new Map<string, OrderedValues<Html>[]>();
  /** The places of the fills' bodies. */
  readonly bodies = new Set<Place>();
}

type Pick = (fills: OrderedValues<Html>) => Entry<Html> | undefined;

/** The innermost fill that `pick` finds, with its level. */
function innermost(place: Place, name: string, pick: Pick): [Entry<Html>, number] | undefined {
  return place.ledger.ask(Blocks, ({ fills }): [Entry<Html>, number] | undefined => {
    for (const [level, values] of (fills.get(name) ?? []).entries()) {
      const entry = values && pick(values);
      if (entry !== undefined) return [entry, level];
    }
    return undefined;
  });
}

/** A block that is printed before it is certain what fills it. */
export class BlockHole implements Hole {
  constructor(
    readonly name: string,
    readonly fallback: Html | '',
    private readonly place: Place,
    private readonly call: Call | undefined,
  ) {}

  fill(): Html | string {
    this.place.stream?.use(`the block "${this.name}"`);
    this.refuseCycle([]);
    return this.content;
  }

  private get content(): Html | '' {
    return innermost(this.place, this.name, (fills) => fills.last)?.[0].value ?? this.fallback;
  }

  private refuseCycle(holders: BlockHole[]): void {
    if (holders.includes(this)) {
      const error = errors.MULLION_BLOCK_IN_ITSELF(this.name);
      throw this.place.locate(error, this.call?.site);
    }
    const { content } = this;
    if (content === '' || content.parts === null) return;
    for (const piece of content.pieces()) if (piece instanceof BlockHole) piece.refuseCycle([...holders, this]);
  }
}

const isLayout = (place: Place): boolean => place.label?.kind === 'layout';

export function fillBlock(place: Place, name: string, markup: Html, level = place.layoutLevel): void {
  const { fills } = place.ledger.state(Blocks);
  const levels = fills.get(name) ?? [];
  fills.set(name, levels);
  (levels[level] ??= new OrderedValues()).add(place, markup);
  if (place.stream !== undefined) place.checkInTime(`the block "${name}"`);
}

/** A block as one place prints it, or, for a call that wants its value, as it is at this point. */
export function readBlock(place: Place, name: string, fallback: () => Html | '', call?: Call): Html | '' {
  const lineage = [...place.lineage()];
  const layout = lineage.findIndex(isLayout);
  const wrapped = layout === -1 ? undefined : lineage.slice(layout).find((step) => !isLayout(step));
  // The layout of a partial or of a widget's view sees that view's fills alone.
  const owner = wrapped?.parent === place.render.root ? undefined : wrapped;
  const [seen, seenLevel = Infinity] =
    innermost(place, name, (fills) => {
      const entry = fills.seenFrom(place);
      return owner === undefined || (entry && [...entry.place.lineage()].includes(owner)) ? entry : undefined;
    }) ?? [];

  // Inside a fill, waiting for what may still come could make a block hold itself.
  if (
    call?.usage === 'value' ||
    owner !== undefined ||
    lineage.some((step) => step.ledger.peek(Blocks)?.bodies.has(step))
  ) {
    // A fill from outside is not plain data, so cached markup that holds one is not kept.
    if (seen?.place.ledger !== place.ledger) place.ledger.dependOn(`block:${name}`, seen?.value);
    return seen?.value ?? fallback();
  }
  // Cached markup must not keep a fill that came from outside it.
  const own = seen?.place.ledger === place.ledger ? seen.value : undefined;
  if (own !== undefined && seenLevel < place.layoutLevel && place.stream === undefined) return own;
  return withHole(new BlockHole(name, own === undefined ? fallback() : '', place, call));
}

/** What fills a block as one place sees it now. */
export function peekBlock(place: Place, name: string): Html | undefined {
  return innermost(place, name, (fills) => fills.seenFrom(place))?.[0].value;
}

function run(call: Call, name: string, body: unknown): Html | '' {
  expectName("A block's name", name);
  if (call.usage !== 'statement') {
    return readBlock(call.place, name, () => (body == null ? '' : call.capture(body)), call);
  }
  if (body === undefined) throw errors.MULLION_BLOCK_WITHOUT_BODY(name);
  const place = call.place.part();
  place.ledger.state(Blocks).bodies.add(place);
  const markup = call.place.hold(runBody(call.frame, place, body));
  fillBlock(call.place, name, markup);
  return markup;
}

export const block: OwnDirective = { run };

export const blockAsync: OwnDirective = {
  run(call, name: string, body: unknown) {
    const markup = run(call, name, body);
    return awaitedLater(Promise.resolve(markup && whenComplete(markup)));
  },
};
