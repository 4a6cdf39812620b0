/** A line of a terminal that is rewritten in place. */
export class StatusLine {
  private isShown = false;

  /** Returns false, and prints nothing, if the output is no terminal. */
  show(text: string): boolean {
    const { stdout } = process;
    if (stdout.isTTY) stdout.write(`\r${text.slice(0, (stdout.columns || 80) - 1)}\x1b[K`);
    return (this.isShown = stdout.isTTY === true);
  }

  /** Makes way for text that stays. */
  clear(): void {
    if (this.isShown) process.stdout.write('\r\x1b[K');
    this.isShown = false;
  }
}
