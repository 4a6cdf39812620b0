import { parseArgs } from 'node:util';
import { kebabCase } from '../../core/names.js';
import { suggest } from '../../core/suggest.js';
import type { Command } from '../../server/console/command.js';
import { errors } from '../cli/errors.js';
import type { Task } from './tasks.js';

export interface CommandOption {
  field: string;
  /** It follows from the field's initial value. */
  kind: 'switch' | 'number' | 'text' | 'list';
  initial: unknown;
}

/** A command's options by name, such as `dry-run`: its public fields that hold something which can be typed. */
export function optionsOf(command: Command): Map<string, CommandOption> {
  const options = new Map<string, CommandOption>();
  for (const [field, initial] of Object.entries(command) as [string, unknown][]) {
    const kind = kindOf(initial);
    if (kind !== undefined) options.set(kebabCase(field), { field, kind, initial });
  }
  return options;
}

function kindOf(value: unknown): CommandOption['kind'] | undefined {
  if (value == null || typeof value === 'string') return 'text';
  if (typeof value === 'boolean') return 'switch';
  if (typeof value === 'number') return 'number';
  return Array.isArray(value) ? 'list' : undefined;
}

/** Sets a command's options from its arguments, and gives the operands. Any slip is refused before the command runs. */
export function applyArguments({ route, command, action }: Task, args: string[]): string[] {
  const known = optionsOf(command);
  const options = Object.fromEntries(
    [...known].map(([name, { kind }]) => [name, { type: kind === 'switch' ? 'boolean' : 'string' }] as const),
  );
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const values = new Map<string, unknown>();
  for (const { name, rawName, value, inlineValue, index } of tokens.filter((token) => token.kind === 'option')) {
    const negated = known.get(name.replace(/^no-/, ''));
    const option = known.get(name) ?? (negated?.kind === 'switch' ? negated : undefined);
    if (option === undefined) {
      const hint = suggest(
        rawName,
        [...known.keys()].map((other) => `--${other}`),
      );
      throw errors.MULLION_BAD_USAGE(`"${route}" has no option "${rawName}".${hint}`);
    }
    const text = !inlineValue && value?.startsWith('--') ? undefined : value;
    // `--force false` would otherwise turn the switch on.
    const stray = /^(?:true|false)$/.exec(args[index + 1] ?? '')?.[0];
    const read =
      option.kind === 'switch' ? readSwitch(rawName, text ?? stray, known.has(name)) : readValue(rawName, text, option);
    values.set(option.field, option.kind === 'list' ? [values.get(option.field) ?? [], read].flat() : read);
  }
  if (positionals.length < action.length) {
    const count = `${action.length} argument${action.length === 1 ? '' : 's'}`;
    throw errors.MULLION_BAD_USAGE(`"${route}" needs ${count}. See "mullion run ${route} --help".`);
  }
  Object.assign(command, Object.fromEntries(values));
  return positionals;
}

function readSwitch(name: string, text: string | undefined, value: boolean): boolean {
  if (text !== undefined)
    throw errors.MULLION_BAD_USAGE(`${name} takes no value. A switch is turned off with "--no-" before its name.`);
  return value;
}

function readValue(name: string, text: string | undefined, { kind }: CommandOption): string | number {
  if (text === undefined) throw errors.MULLION_BAD_USAGE(`${name} needs a value.`);
  if (kind !== 'number') return text;
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw errors.MULLION_BAD_USAGE(`${name} must be a number, but is "${text}".`);
}
