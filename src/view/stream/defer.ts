import { errors as coreErrors } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { errors as htmlErrors } from '../../html/errors.js';
import { type Hole, type Html, withHole } from '../../html/html.js';
import type { OwnDirective } from '../directives/call.js';
import { expectData } from '../errors.js';
import type { Place } from '../rendering/place.js';
import { runBody } from '../rendering/run.js';

/** A region that a stream sends a fallback for, and the content of later. */
export class Deferred implements Hole {
  readonly solid = true;

  constructor(
    readonly place: Place,
    readonly content: Html,
    readonly fallback: Html,
  ) {}

  fill(): never {
    throw htmlErrors.MULLION_UNFINISHED_MARKUP();
  }
}

export const defer: OwnDirective = {
  takes: ['options?', 'body'],
  prints: true,
  movesOutput: true,
  run(call, first: unknown, second: unknown) {
    const [options, body] = second === undefined ? [{}, first] : [first, second];
    expectData('The options of defer', options);
    const slip = Object.keys(options ?? {}).find((key) => key !== 'fallback');
    if (slip !== undefined) throw coreErrors.MULLION_BAD_OPTION(slip, `does not exist.${suggest(slip, ['fallback'])}`);

    // Both places are taken either way, so that ids are the same whether or not the page is streamed.
    const [place, fallbackPlace] = [call.place.part(), call.place.part()];
    if (place.ledger.search?.isFound) return undefined;
    const content = runBody(call.frame, place, body);
    if (content.waiting === null || place.stream === undefined || place.stream.inOrder) return call.place.hold(content);
    place.stream.watch(content);
    return withHole(
      new Deferred(place, content, call.place.hold(runBody(call.frame, fallbackPlace, options?.fallback))),
    );
  },
};
