import { copyData, merge } from '../core/plain-data.js';
import { fromBytes, type Html, withHole } from '../html/html.js';
import { EMPTY, StringOutput } from '../html/output.js';
import { addToBlock } from '../layouts/blocks/block.js';
import { Default, ParentHole, type Use, usesOf } from '../layouts/blocks/fills.js';
import { printBlock, printEarlier } from '../layouts/blocks/print.js';
import { LandmarkHole } from '../view/assets/landmarks.js';
import { PageAssets } from '../view/assets/page-assets.js';
import { nonceAttribute } from '../view/page/nonce.js';
import { setValue, TITLE } from '../view/page/page-values.js';
import type { Place } from '../view/rendering/place.js';
import { runApart } from '../view/rendering/run-apart.js';
import { token } from '../view/page/token.js';
import type { DynamicEffect, Piece, Recording, Uses } from './recording.js';

type OpenDynamic = (effect: DynamicEffect, place: Place) => Html;

/**
 * Does to the page what a recording says was done, and gives its markup with the holes opened again. A miss is
 * replayed as a hit is, so that the two cannot differ.
 *
 * A recording keeps no boundaries, since a fallback may be code. If it has a `dynamic` widget that stood in one, a
 * failure undoes the replay and calls `renderAfresh`, so that the real boundary meets that failure.
 */
export function replay(recording: Recording, place: Place, dynamic: OpenDynamic, renderAfresh: () => Html): Html {
  if (place.ledger.cacheScope !== undefined || !recording.effects.some((effect) => 'inBoundary' in effect))
    return replayAt(recording, place, dynamic);
  const inside = place.part();
  const recover = (_holder: Place, _inside: Place, error: unknown): Html => {
    if (place.render.isAborted) throw error;
    return renderAfresh();
  };
  return runApart({ recover, locate: (error) => error as Error }, place, inside, () =>
    replayAt(recording, inside, dynamic),
  );
}

function replayAt(recording: Recording, place: Place, dynamic: OpenDynamic): Html {
  const widgets = new Map<number, Html>();
  const standIns: Use[] = [];
  const usesFor = (inside: Uses): Use[] => [
    ...usesOf(place),
    ...inside.map(([number, name]) => (standIns[number] ??= { label: { name } })),
  ];
  const build = (pieces: Piece[], output = new StringOutput()): Html => {
    for (const piece of pieces) output.append(open(piece));
    return output.close();
  };
  const open = (piece: Piece): Html => {
    if (Buffer.isBuffer(piece)) return fromBytes(piece);
    // A layout's fill comes before its view in the document, and may hold one of the view's widgets.
    if ('dynamic' in piece) return widgets.get(piece.dynamic) ?? withHole({ fill: () => widgets.get(piece.dynamic)! });
    if ('nonceAttribute' in piece) return nonceAttribute(place.render.tokens);
    if ('landmark' in piece) return withHole(new LandmarkHole(piece.landmark, place));
    if ('token' in piece) return token(piece.token, place) ?? EMPTY;
    if ('parentBlock' in piece) return withHole(new ParentHole());
    const fallback = new Default(() => build(piece.fallback));
    if ('earlier' in piece) return printEarlier(place, { name: piece.earlier, isText: false }, fallback);
    const { block: name, site, uses, isText, isRaw } = piece;
    return printBlock(place, { name, site, uses: usesFor(uses), isText, isRaw }, fallback, true) || EMPTY;
  };

  const output = new StringOutput();
  recording.effects.forEach((effect, index) => {
    if ('param' in effect) setValue(place, effect.param ?? TITLE, copyData(effect.value));
    else if ('fill' in effect) {
      const { fill: name, level, uses, markup, ...rest } = effect;
      addToBlock(place, name, {
        ...rest,
        level: place.layoutLevel + level,
        uses: usesFor(uses),
        markup: build(markup),
      });
    } else if ('assets' in effect) {
      place.ledger.state(PageAssets).add(
        place,
        effect.assets.map((asset) => merge(asset, { open: build(asset.open) })),
      );
    } else {
      const markup = dynamic(effect, place);
      if (markup.waiting !== null) output.waitFor(markup.waiting);
      widgets.set(index, markup);
    }
  });
  return build(recording.pieces, output);
}
