import type { Codec } from '../core/cache/contract.js';
import { ASSET_PATH } from '../view/assets/asset-urls.js';
import type { Publisher } from '../view/assets/publisher.js';
import type { Piece, Recording } from './recording.js';

const ASSET_URL = new RegExp(`${ASSET_PATH}([\\da-f]{22})/`, 'g');

/** Applies a change to the markup in each list of pieces, and to nothing else: props may look like anything. */
function mapMarkup<T extends Recording>(recording: T, change: (markup: never) => unknown): T {
  const pieces = (list: Piece[]): Piece[] =>
    list.map((piece) => {
      if (typeof piece === 'string' || Buffer.isBuffer(piece)) return change(piece as never) as Buffer;
      return 'fallback' in piece ? { ...piece, fallback: pieces(piece.fallback) } : piece;
    });
  const effects = recording.effects.map((effect) => {
    if ('fill' in effect) return { ...effect, markup: pieces(effect.markup) };
    return 'assets' in effect
      ? { assets: effect.assets.map((asset) => ({ ...asset, open: pieces(asset.open) })) }
      : effect;
  });
  return { ...recording, pieces: pieces(recording.pieces), effects };
}

/** How a recording is stored. One that links to an asset which has changed since is of no use. */
export function recordingCodec<T extends Recording>(publisher: () => Publisher): Codec<T> {
  return {
    size(recording) {
      let bytes = 0;
      return JSON.stringify(mapMarkup(recording, (markup: Buffer) => (bytes += markup.length))).length + bytes;
    },
    encode: (recording) => JSON.stringify(mapMarkup(recording, String)),
    decode(text) {
      const versions = new Set(Array.from(text.matchAll(ASSET_URL), ([, version]) => version!));
      if ([...versions].some((version) => !publisher().isCurrent(version))) return undefined;
      try {
        return mapMarkup(JSON.parse(text) as T, (markup: string) => Buffer.from(markup));
      } catch {
        return undefined;
      }
    },
  };
}
