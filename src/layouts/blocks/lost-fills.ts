import { suggest } from '../../core/suggest.js';
import type { Template } from '../../view/files/template.js';
import type { Frame } from '../../view/rendering/frame.js';
import type { Place, RenderState } from '../../view/rendering/place.js';
import { errors } from '../errors.js';
import { Blocks } from './block.js';
import type { Fill } from './fills.js';

interface Filler {
  frame: Frame;
  at: number;
}

class Notes {
  readonly read = new Set<string>();
  readonly filled = new Map<string, Filler>();
  /** Where each block was read as a value, outside its own body and since its last fill. */
  readonly values = new Map<string, { place: Place; last: Fill | undefined }>();
  /** The fills that read their own block as a value, each with the last fill that it could see. */
  readonly copiers = new Map<Fill, Filler & { name: string; last: Fill | undefined }>();
}

const notesByPage = new WeakMap<RenderState, Notes>();
/** The names that have been looked for, by the template that fills them. */
const searched = new WeakMap<Template, Set<string>>();
const MOST_SEARCHES = 100;

const PRINT = /(?:[-=~(!?:&|,]|return|await|void)\s*block(?:Async)?\(\s*(['"`])(.{1,200}?)\1/g;

function notesAt({ render }: Place): Notes {
  let notes = notesByPage.get(render);
  if (notes === undefined) notesByPage.set(render, (notes = new Notes()));
  return notes;
}

export function noteRead(place: Place, name: string): void {
  notesAt(place).read.add(name);
}

/** The value may be on its way into a fill, as in `block('foot', html`${block('foot')}…`)`. */
export function noteValue(place: Place, name: string, last: Fill | undefined): void {
  notesAt(place).values.set(name, { place, last });
}

export function noteFill(place: Place, name: string, filler: Filler, fill: Fill, read?: { last?: Fill }): void {
  const notes = notesAt(place);
  notes.filled.set(name, filler);
  const value = notes.values.get(name);
  notes.values.delete(name);
  const copied = read ?? (value?.place === place ? value : undefined);
  if (copied !== undefined) notes.copiers.set(fill, { ...filler, name, last: copied.last });
}

/** Warns of what was given to the blocks of a finished page, and is not on it. */
export function warnOfLostFills(top: Place): void {
  const notes = notesByPage.get(top.render);
  if (notes === undefined) return;
  for (const [name, { frame, at }] of notes.filled) {
    if (notes.read.has(name) || isPrintedElsewhere(name, frame)) continue;
    frame.warn(errors.MULLION_UNPRINTED_BLOCK(name, suggest(name, notes.read)), at);
  }
  for (const name of new Set(Array.from(notes.copiers.values(), (copier) => copier.name))) {
    const fills = top.ledger.peek(Blocks)?.byName.get(name)?.fills ?? [];
    fills.forEach(({ value }, index) => {
      const copier = notes.copiers.get(value);
      if (copier !== undefined && copier.last !== fills[index - 1]?.value)
        copier.frame.warn(errors.MULLION_BLOCK_READ_EARLY(name), copier.at);
    });
  }
}

/** Another layout may print it, or this one under a condition. */
function isPrintedElsewhere(name: string, { view, render }: Frame): boolean {
  const names = searched.get(view.template) ?? new Set<string>();
  if (names.has(name) || names.size >= MOST_SEARCHES) return true;
  searched.set(view.template, names.add(name));
  const { templates } = render.catalog;
  return [view.template, ...templates.loaded(), ...templates.named.values()].some(({ text }) =>
    [...text.matchAll(PRINT)].some((found) => found[2] === name),
  );
}
