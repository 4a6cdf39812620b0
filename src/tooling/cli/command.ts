export interface Option {
  /** What stands for its value in the help, such as `N`. Without one, it is a switch. */
  value?: string;
  help: string;
}

/** A command, as the table in `commands.ts` describes it. Its code loads only when it runs. */
export interface Command {
  summary: string;
  /** Its arguments, as in `['[DIR]']`. */
  operands: string[];
  options: Record<string, Option>;
  /** It gets all of its arguments as operands, `--help` too, since only the site knows what they are. */
  readsOwnArguments?: boolean;
  /** Gives the exit code; 0 if it gives none. */
  run(operands: string[], options: Record<string, string | boolean | undefined>): Promise<number | void>;
}
