import { fromBytes, type Html, withHole } from '../html/html.js';
import { StringOutput } from '../html/output.js';
import { BlockHole } from '../layouts/blocks/print.js';
import { LandmarkHole, surroundWithAssets } from '../view/assets/landmarks.js';
import { PageAssets } from '../view/assets/page-assets.js';
import { throughPlaceholders } from '../view/page/placeholder.js';
import type { Place } from '../view/rendering/place.js';
import { DynamicHole, DynamicHoles } from './record.js';

/**
 * Readies a complete fragment for the cached page at `root`, whose ledger knows nothing of what the fragment's view has
 * set. Its blocks are filled now. So are its assets, unless they must be merged with those of a dynamic widget.
 */
export function fragmentForCache(content: Html, place: Place, root: Place): Html {
  const dynamics = new Set<DynamicHole>();
  const settled = settle(content, dynamics);
  if (dynamics.size === 0) return settle(surroundWithAssets(content, place), dynamics);
  for (const hole of dynamics) root.ledger.state(DynamicHoles).all.push(hole);
  place.ledger.peek(PageAssets)?.moveTo(root);
  return settled;
}

function settle(markup: Html, dynamics: Set<DynamicHole>): Html {
  const output = new StringOutput();
  const add = (part: Html | string): void => {
    for (const piece of typeof part === 'string' ? [part] : throughPlaceholders(part)) {
      if (piece instanceof DynamicHole) dynamics.add(piece);
      if (typeof piece === 'string') output.write(piece);
      else if (piece instanceof BlockHole || piece instanceof LandmarkHole) add(piece.fill());
      else output.append(Buffer.isBuffer(piece) ? fromBytes(piece) : withHole(piece));
    }
  };
  add(markup);
  return output.close();
}
