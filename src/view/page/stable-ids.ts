import type { Place, StableId } from '../rendering/place.js';

/** Gives a place an id that may differ from request to request, and says what stands for it on all of them. */
export function setChangingId(place: Place, id: string, stable: string): void {
  place.explicitId = id;
  if (id !== stable) place.more.stableIds = [[id, stable]];
}

/** The changing ids that an id at this place may have been made from. */
export function stableIdsAt(place: Place): StableId[] {
  const found: StableId[] = [];
  for (let step: Place | undefined = place; step !== undefined; step = step.parent) {
    if (step.stableIds !== undefined) found.push(...step.stableIds);
  }
  return found;
}

export function stableIdAt(place: Place, id: string): string {
  const start = stableIdsAt(place).find(([changing]) => id.startsWith(`${changing}-`));
  return start === undefined ? id : start[1] + id.slice(start[0].length);
}
