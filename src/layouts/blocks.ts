import { awaitedLater } from '../core/maybe-promise.js';
import { type Html, whenComplete, withHole } from '../html/html.js';
import type { Call, OwnDirective } from '../view/call.js';
import { expectName } from '../view/errors.js';
import type { Place } from '../view/place.js';
import { runBody } from '../view/run.js';
import { type Entry, Timeline } from '../view/timeline.js';
import { errors } from './errors.js';

/** The fills of a page's blocks: by name, then by the number of layouts that the fill is inside. */
class Blocks {
  readonly fills = new Map<string, Timeline<Html>[]>();
  /** The places of the fills' bodies. */
  readonly bodies = new Set<Place>();

  /** The innermost fill that `pick` finds, with its level. */
  best(name: string, pick: (fills: Timeline<Html>) => Entry<Html> | undefined): [Html, number] | undefined {
    for (const [level, fills] of (this.fills.get(name) ?? []).entries()) {
      const entry = fills && pick(fills);
      if (entry !== undefined) return [entry.value, level];
    }
    return undefined;
  }
}

interface Surroundings {
  /** How many layouts a place is inside. */
  level: number;
  /** The partial or widget view whose own layout it is in. Such a layout sees that view's fills alone. */
  owner: Place | undefined;
  inFill: boolean;
}

function surroundings(place: Place, blocks: Blocks): Surroundings {
  const lineage = [...place.lineage()];
  const isLayout = (step: Place): boolean => step.label?.kind === 'layout';
  const layout = lineage.findIndex(isLayout);
  const wrapped = layout === -1 ? undefined : lineage.slice(layout).find((step) => !isLayout(step));
  return {
    level: lineage.filter(isLayout).length,
    owner: wrapped?.parent === place.render.root ? undefined : wrapped,
    inFill: lineage.some((step) => blocks.bodies.has(step)),
  };
}

function fill(call: Call, blocks: Blocks, name: string, body: unknown): Html {
  const { level } = surroundings(call.place, blocks);
  const place = call.place.part();
  blocks.bodies.add(place);
  const markup = call.hold(runBody(call.frame, place, body, []));
  const levels = blocks.fills.get(name) ?? [];
  blocks.fills.set(name, levels);
  (levels[level] ??= new Timeline()).add(call.place, markup);
  return markup;
}

function read(call: Call, blocks: Blocks, name: string, fallback: unknown): Html | '' {
  const { level, owner, inFill } = surroundings(call.place, blocks);
  const [seen, seenLevel = level] =
    blocks.best(name, (fills) => {
      const entry = fills.seenFrom(call.place);
      return owner === undefined || (entry && [...entry.place.lineage()].includes(owner)) ? entry : undefined;
    }) ?? [];
  const now = seen ?? (fallback == null ? '' : call.capture(fallback));

  // A fill may still come, from later in the page or from a widget that is at work. Inside a fill, waiting for it
  // could make a block hold itself.
  const isFinal = seenLevel < level || owner !== undefined || inFill || call.usage === 'value';
  return isFinal ? now : withHole({ fill: () => blocks.best(name, (fills) => fills.last)?.[0] ?? now });
}

function run(call: Call, name: string, body: unknown): Html | '' {
  expectName("A block's name", name);
  const blocks = call.place.ledger.state(Blocks);
  if (call.usage !== 'statement') return read(call, blocks, name, body);
  if (body === undefined) throw errors.MULLION_BLOCK_WITHOUT_BODY(name);
  return fill(call, blocks, name, body);
}

export const block: OwnDirective = { run };

export const blockAsync: OwnDirective = {
  run(call, name: string, body: unknown) {
    const markup = run(call, name, body);
    return awaitedLater(Promise.resolve(markup && whenComplete(markup)));
  },
};
