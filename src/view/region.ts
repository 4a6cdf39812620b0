import { Output } from '../html/output.js';
import type { Frame } from './frame.js';
import type { Place } from './place.js';

/** Whatever moved the output into a region of its own, and is expected to move it back. */
export interface Opener {
  /** The error for a region that was never ended. */
  leftOpen(): Error;
}

/** The output of one view or body, at its place on the page. */
export class Region extends Output {
  declare readonly place: Place;
  declare readonly frame: Frame | undefined;
  /** Set for a region that a directive began in the middle of another, such as a widget's body. */
  declare opener: Opener | undefined;
  declare outer: Region | undefined;
  /** The region that was begun in this one, and is not yet ended. */
  declare inner: Region | undefined;
  /** How often a function whose markup is escaped for text has written here. */
  declare helperCalls: number;

  constructor(place: Place, frame?: Frame) {
    super();
    this.place = place;
    this.frame = frame;
    this.opener = undefined;
    this.outer = undefined;
    this.inner = undefined;
    this.helperCalls = 0;
  }
}
