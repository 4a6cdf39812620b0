import { randomBytes } from 'node:crypto';
import { copyData, findUnstorable } from '../core/plain-data.js';
import type { Hole, Html } from '../html/html.js';
import { Blocks } from '../layouts/blocks/block.js';
import { EarlierHole, ParentHole, type Use, usesOf } from '../layouts/blocks/fills.js';
import { BlockHole } from '../layouts/blocks/print.js';
import { LandmarkHole } from '../view/assets/landmarks.js';
import { PageAssets } from '../view/assets/page-assets.js';
import { inDocumentOrder, type Point } from '../view/page/document-order.js';
import { errors as viewErrors } from '../view/errors.js';
import type { CacheScope, Ledger, LedgerState } from '../view/page/ledger.js';
import { NonceAttribute } from '../view/page/nonce.js';
import { PageValues, TITLE } from '../view/page/page-values.js';
import { throughPlaceholders } from '../view/page/placeholder.js';
import type { Place } from '../view/rendering/place.js';
import type { PageState, TokenName } from '../view/rendering/page-state.js';
import { keepProvided } from '../view/page/provided.js';
import { TokenHole } from '../view/page/token.js';
import { errors } from './errors.js';
import type { DynamicEffect, Effect, Piece, Recording, Uses } from './recording.js';

/** Where a `dynamic` widget stands in markup that is being cached. */
export class DynamicHole implements Hole {
  readonly solid = true;
  readonly effect: DynamicEffect;

  constructor(
    readonly place: Place,
    effect: DynamicEffect,
  ) {
    this.effect = { ...effect, provided: [...keepProvided(place), ...effect.provided] };
    place.ledger.state(DynamicHoles).all.push(this);
  }

  fill(): never {
    throw viewErrors.MULLION_HOLE_IN_CACHE(`The dynamic widget ${this.effect.widget}`);
  }
}

export class DynamicHoles implements LedgerState {
  readonly all: DynamicHole[] = [];

  moveTo({ ledger }: Place): void {
    for (const hole of this.all) {
      hole.effect.inBoundary = true;
      ledger.state(DynamicHoles).all.push(hole);
    }
  }
}

/** What the pieces of one recording refer to. */
interface Numbering {
  render: PageState;
  dynamics: Map<Hole, number>;
  uses(all: readonly Use[]): Uses;
}

function numberUses(region: Place): Numbering['uses'] {
  const outside = usesOf(region).length;
  const numbers = new Map<Use, number>();
  return (all) =>
    all.slice(outside).map((use) => [numbers.get(use) ?? numbers.set(use, numbers.size).size - 1, use.label!.name]);
}

/** A copy of a value that is to be cached. */
export function storable<T>(value: T, name: string): T {
  const problem = value === undefined ? undefined : findUnstorable(value, name);
  if (problem !== undefined) throw errors.MULLION_NOT_STORABLE(problem);
  return copyData(value);
}

/** Takes down complete markup, and what was done to its ledger. `place` is where it will be replayed. */
export function record(markup: Html, ledger: Ledger, cacheScope: CacheScope, place: Place, waited: boolean): Recording {
  place.render.recording = cacheScope;
  try {
    return takeDown(markup, ledger, cacheScope, place, waited);
  } finally {
    place.render.recording = undefined;
  }
}

function takeDown(markup: Html, ledger: Ledger, cacheScope: CacheScope, place: Place, waited: boolean): Recording {
  const pointOf = ({ place, after }: Point): Point => ({ place, after });
  const points: (Point & { toEffect(): Effect; hole?: DynamicHole })[] = [];
  const dynamics = new Map<Hole, number>();
  const numbering = { render: place.render, dynamics, uses: numberUses(place) };
  const pieces = (from: Html): Piece[] => piecesOf(from, numbering);

  for (const hole of ledger.peek(DynamicHoles)?.all ?? []) {
    points.push({ place: hole.place, after: 0, hole, toEffect: () => hole.effect });
  }
  for (const [name, { entries }] of ledger.peek(PageValues)?.byName ?? []) {
    const [param, words] = name === TITLE ? [null, 'The title'] : [name, `$page.params.${name}`];
    // A layout sets a value after its view has, though it may stand before it. Only the last to be set matters then.
    const kept = entries.some((entry) => entry.place.layoutLevel > place.layoutLevel) ? entries.slice(-1) : entries;
    for (const entry of kept)
      points.push({ ...pointOf(entry), toEffect: () => ({ param, value: storable(entry.value, words) }) });
  }
  for (const { assets, ...point } of ledger.peek(PageAssets)?.registrations ?? []) {
    points.push({
      ...point,
      toEffect: () => ({ assets: assets.map((asset) => ({ ...asset, open: pieces(asset.open) })) }),
    });
  }
  for (const [fill, block] of ledger.peek(Blocks)?.byName ?? []) {
    for (const entry of [...block.fills, ...block.added]) {
      const { level, uses, markup: own, ...rest } = entry.value;
      const inside = { fill, ...rest, level: level - place.layoutLevel, uses: numbering.uses(uses) };
      points.push({ ...pointOf(entry), toEffect: () => ({ ...inside, markup: pieces(own) }) });
    }
  }

  const ordered = inDocumentOrder(points);
  ordered.forEach(({ hole }, index) => hole && dynamics.set(hole, index));
  const { life, expires } = cacheScope;
  return {
    pieces: pieces(markup),
    effects: ordered.map((point) => point.toEffect()),
    waited,
    reads: [...cacheScope.reads],
    tags: [...new Set(life.tags)],
    expires: expires === Infinity ? null : expires,
  };
}

function piecesOf(markup: Html | '' = '', numbering: Numbering): Piece[] {
  const { render, dynamics } = numbering;
  const pieces: Piece[] = [];
  let run: Buffer[] = [];
  const add = (piece: string | Piece): void => {
    if (typeof piece === 'string' || Buffer.isBuffer(piece)) run.push(Buffer.from(piece));
    else {
      if (run.length > 0) pieces.push(Buffer.concat(run));
      run = [];
      pieces.push(piece);
    }
  };
  for (const piece of markup === '' ? [] : throughPlaceholders(markup)) {
    if (typeof piece === 'string' || Buffer.isBuffer(piece)) add(piece);
    else if (piece instanceof TokenHole) add({ token: piece.name });
    else if (piece instanceof NonceAttribute) add({ nonceAttribute: true });
    else if (piece instanceof DynamicHole) add({ dynamic: dynamics.get(piece)! });
    else if (piece instanceof ParentHole) add({ parentBlock: true });
    else if (piece instanceof EarlierHole)
      add({ earlier: piece.name, fallback: piecesOf(piece.fallback.markup, numbering) });
    else if (piece instanceof BlockHole) {
      const { name, uses, ...rest } = piece.print;
      add({ block: name, ...rest, uses: numbering.uses(uses), fallback: piecesOf(piece.fallback.markup, numbering) });
    } else if (piece instanceof LandmarkHole) {
      if (piece.counts) add({ landmark: piece.name });
    } else splitAtTokens(piece, render).forEach(add);
  }
  return run.length > 0 ? [...pieces, Buffer.concat(run)] : pieces;
}

/**
 * A hole that escapes other markup, as in an attribute, cannot be stored. It is filled with a random probe for each
 * token, which no escaper changes and no text can foresee, and cut there.
 */
function splitAtTokens(hole: Hole, render: PageState): (string | Piece)[] {
  const probe = (render.probe = `p${randomBytes(16).toString('hex')}`);
  try {
    const parts = hole.fill().toString().split(probe);
    return parts.map((part, index) => (index % 2 === 0 ? part : { token: part as TokenName }));
  } finally {
    render.probe = undefined;
  }
}
