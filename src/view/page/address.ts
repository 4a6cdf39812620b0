import type { Place, RenderState } from '../rendering/place.js';

/** What markup can take from the address of its request. The last three are where its route leads. */
export type AddressPart = 'url' | 'path' | 'query' | 'origin' | 'route' | 'controller' | 'module';

/** Is told of each read by the objects that hold the address, so it makes no difference how code has reached them. */
export interface AddressWatcher {
  noteRead(part: AddressPart): void;
}

declare module './host.js' {
  interface Host {
    /** @internal A part of the request's address. This does not count as a read. */
    peekAddress?(part: AddressPart): string;
  }
}

/** What the name of such a read starts with, in a cached region's list. */
export const ADDRESS_READ = 'address:';

/** Returns a part of the address, and makes the cached region round a place depend on it. */
export function dependOnAddress({ ledger, render }: Place, part: AddressPart): string | undefined {
  const value = render.host.peekAddress?.(part);
  ledger.dependOn(ADDRESS_READ + part, value);
  return value;
}

/**
 * Makes the cached region whose code is running depend on a part of the address. Code that has waited cannot be traced
 * to its region, so then all that are at work depend on it.
 */
export function noteAddressRead(render: RenderState, part: AddressPart): void {
  const { cacheScopes, recording } = render;
  if (cacheScopes === undefined || cacheScopes.size === 0) return;
  const readers = recording ? [recording] : render.isIdle ? cacheScopes : [render.here.ledger.cacheScope];
  for (const reader of readers) reader?.reads.set(ADDRESS_READ + part, JSON.stringify(render.host.peekAddress?.(part)));
}
