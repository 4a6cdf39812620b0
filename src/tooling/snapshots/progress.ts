/** A line that says how far a run has come. A terminal has it rewritten in place; a log gets it at each tenth. */
export class Progress {
  private done = 0;
  private isShown = false;

  constructor(private readonly total: number) {}

  start(label: string): void {
    const { stdout } = process;
    const line = `[${++this.done}/${this.total}] ${label}`;
    const tenthOf = (count: number): number => Math.floor((10 * count) / this.total);
    if (stdout.isTTY) {
      stdout.write(`\r${line.slice(0, (stdout.columns || 80) - 1)}\x1b[K`);
      this.isShown = true;
    } else if (tenthOf(this.done) > tenthOf(this.done - 1)) console.log(`[${this.done}/${this.total}]`);
  }

  /** Prints text that stays, in the line's place. */
  print(text: string): void {
    if (this.isShown) process.stdout.write('\r\x1b[K');
    this.isShown = false;
    console.log(text);
  }
}
