/** Past this, one native copy is quicker than a loop. */
const MOST_WORDS = 24;

/** A template's own text, encoded once, when the template compiles. */
export class StaticText {
  /** In bytes. */
  readonly size: number;
  /** Short text as eight-byte numbers, the last padded with spaces. UTF-8 never reads as a NaN, so its bits survive. */
  readonly words: number[] = [];
  /** Long text. */
  readonly bytes: Buffer | undefined;

  constructor(text: string) {
    const bytes = Buffer.from(text);
    this.size = bytes.length;
    this.bytes = this.size > MOST_WORDS * 8 ? bytes : undefined;
    if (this.bytes !== undefined) return;
    const padded = Buffer.from(`${text}       `);
    for (let at = 0; at < this.size; at += 8) this.words.push(padded.readDoubleLE(at));
  }
}
