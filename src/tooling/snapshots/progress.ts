import { StatusLine } from '../cli/status-line.js';

/** A line that says how far a run has come. A terminal has it rewritten in place; a log gets it at each tenth. */
export class Progress {
  private done = 0;
  private readonly line = new StatusLine();

  constructor(private readonly total: number) {}

  start(label: string): void {
    if (this.line.show(`[${++this.done}/${this.total}] ${label}`)) return;
    const tenthOf = (count: number): number => Math.floor((10 * count) / this.total);
    if (tenthOf(this.done) > tenthOf(this.done - 1)) console.log(`[${this.done}/${this.total}]`);
  }

  /** Prints text that stays, in the line's place. */
  print(text: string): void {
    this.line.clear();
    console.log(text);
  }
}
