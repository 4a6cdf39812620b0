import type { Step } from '../../../html/context/flow.js';

/** A view is compiled with `\n` for every line end, but EJS prints the ones that the file has. */
export class LineEnds {
  /** By the offset of each `\n` in the text that is compiled. */
  private readonly ends = new Map<number, string>();

  constructor(
    private readonly text: string,
    saved: string,
  ) {
    let offset = -1;
    for (const [end] of saved.matchAll(/\r\n?|\n/g)) this.ends.set((offset = text.indexOf('\n', offset + 1)), end);
  }

  /** The steps that print the text at an offset, with the file's own line ends. */
  restore(steps: Step[], at: number): Step[] {
    let offset = at - 1;
    const next = (): string => this.ends.get((offset = this.text.indexOf('\n', offset + 1))) ?? '\n';
    return steps.map((step) => (step.kind === 'markup' ? { ...step, text: step.text.replace(/\n/g, next) } : step));
  }
}
