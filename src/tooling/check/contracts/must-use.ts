import type { MullionError } from '../../../core/errors.js';
import { errors } from '../errors.js';
import { outerDocComments } from '../views/declaration.js';
import type { ViewFile } from '../views/view-file.js';

/** Something that an override must use. */
export interface Demand {
  /** Any one of them will do. Each is a name, a path such as `field.label`, or text in double quotes. */
  choices: string[];
  reason: string | undefined;
  /** Where its tag is in the source. */
  at: number;
}

/** A tag runs to the next tag or blank line. */
const TAG = /(?<=[\s*])@mustUse\b([^]*?)(?=\s@\w|\n[\s*]*\n|\*+\/$)/g;
const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
const CHOICE = String.raw`(?:"[^"]+"|${NAME}(?:\.${NAME})*)`;
const DEMAND = String.raw`${CHOICE}(?: ?\| ?${CHOICE})*`;
const LIST = new RegExp(String.raw`^(${DEMAND}(?: ?, ?${DEMAND})*)[.,;]?(?: ?[-–—:] ?(.*))?$`, 'u');

/** The `@mustUse` tags in the doc comments between a view's outermost statements. */
export class MustUse {
  readonly demands: Demand[] = [];
  readonly problems: [MullionError, at: number][] = [];

  constructor({ script }: ViewFile) {
    for (const { text, start } of outerDocComments(script)) {
      for (const tag of text.matchAll(TAG)) this.read(tag[1]!, script.sourceOffset(start + tag.index));
    }
  }

  private read(text: string, at: number): void {
    const [, list, reason] =
      LIST.exec(
        text
          .replace(/\n\s*\*/g, ' ')
          .replace(/\s+/g, ' ')
          .trim(),
      ) ?? [];
    if (list === undefined) {
      const form =
        '@mustUse takes names with commas between, and may end with a dash and a reason: @mustUse a, b - Why.';
      this.problems.push([errors.MULLION_BAD_DECLARATION(form), at]);
    }
    for (const demand of list?.match(new RegExp(DEMAND, 'gu')) ?? []) {
      this.demands.push({ choices: demand.match(new RegExp(CHOICE, 'gu'))!, reason, at });
    }
  }
}
