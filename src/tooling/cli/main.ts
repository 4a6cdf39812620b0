import { parseArgs } from 'node:util';
import { MullionError } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import type { Command } from './command.js';
import { COMMANDS } from './commands.js';
import { errors } from './errors.js';
import { commandHelp, generalHelp } from './help.js';

/** Runs a command line, and gives its exit code: 2 for bad usage, 1 for any other failure. */
export async function main(args: string[], loadEntries: () => Promise<unknown>): Promise<number> {
  try {
    const [name = '--help', ...rest] = args[0] === 'help' ? [...args.slice(1, 2), '--help'] : args;
    if (name === '--help' || name === '-h') return print(generalHelp(COMMANDS));
    if (name === '--version' || name === '-v') {
      const { readManifest } = await import('./own-package.js');
      return print(readManifest().version);
    }
    const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
    if (command === undefined) {
      throw errors.MULLION_BAD_USAGE(`There is no command "${name}".${suggest(name, Object.keys(COMMANDS))}`);
    }
    if (command.readsOwnArguments) return (await loadEntries().then(() => command.run(rest, {}))) ?? 0;
    if (rest.includes('--help') || rest.includes('-h')) return print(commandHelp(name, command));
    const [operands, options] = parse(name, command, rest);
    await loadEntries();
    return (await command.run(operands, options)) ?? 0;
  } catch (error) {
    console.error(explain(error));
    return error instanceof MullionError && error.code === 'MULLION_BAD_USAGE' ? 2 : 1;
  }
}

function print(text: string): number {
  console.log(text);
  return 0;
}

function parse(name: string, command: Command, args: string[]): Parameters<Command['run']> {
  const known = Object.entries(command.options);
  const options = Object.fromEntries(
    known.map(([key, { value }]) => [key, { type: value ? 'string' : 'boolean' }] as const),
  );
  // Not strict, since Node's own messages make no suggestion.
  const { positionals, values } = parseArgs({ args, options, strict: false });
  for (const [key, value] of Object.entries(values)) {
    if (!Object.hasOwn(options, key)) {
      const hint = suggest(
        `--${key}`,
        known.map(([other]) => `--${other}`),
      );
      throw errors.MULLION_BAD_USAGE(`"mullion ${name}" has no option "--${key}".${hint}`);
    }
    if (typeof value !== options[key]?.type || value === '') {
      throw errors.MULLION_BAD_USAGE(`--${key} ${options[key]?.type === 'string' ? 'needs a' : 'takes no'} value.`);
    }
  }
  const required = command.operands.filter((operand) => !operand.startsWith('['));
  const most = command.operands.at(-1)?.endsWith('...]') ? Infinity : command.operands.length;
  if (positionals.length > most || positionals.length < required.length) {
    throw errors.MULLION_BAD_USAGE(`Usage: mullion ${name} ${command.operands.join(' ')} [OPTIONS]`);
  }
  return [positionals, values];
}

/** Mullion's own errors say all that is needed. For the site's, the stack does. */
function explain(error: unknown): unknown {
  if (!(error instanceof MullionError)) return error;
  const text = error.message.startsWith(error.code) ? error.message : `${error.code}  ${error.message}`;
  return error.code === 'MULLION_LOAD_FAILED' && error.cause instanceof Error
    ? `${text}\n\n${error.cause.stack}`
    : text;
}
