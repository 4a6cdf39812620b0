import { inspect } from 'node:util';
import { suggest } from '../../core/suggest.js';
import { Html } from '../../html/html.js';
import { applyArguments, optionsOf } from '../console/arguments.js';
import { listCommands, type Task } from '../console/tasks.js';
import { errors } from './errors.js';
import { table } from './help.js';
import { openSite } from './open-site.js';

type Commands = ReturnType<typeof listCommands>;

const PLACEHOLDERS = { switch: '', number: ' N', text: ' TEXT', list: ' TEXT...' };

/** Runs one of a site's console commands, and gives its exit code. */
export async function run(args: string[]): Promise<number> {
  const { folder, wantsHelp, rest } = ownOptions(args);
  const { app, site } = await openSite(folder);
  try {
    const commands = listCommands(site);
    const [route, ...given] = rest;
    if (route === undefined) return print(await overview([...commands.values()]));
    const task = await find(route, commands);
    if (Array.isArray(task)) {
      if (wantsHelp) return print(await overview([() => Promise.resolve(task)]));
      throw errors.MULLION_BAD_USAGE(`"${route}" needs an action: ${task.map((one) => one.route).join(', ')}.`);
    }
    return wantsHelp
      ? print(helpFor(task))
      : conclude(await task.action.apply(task.command, applyArguments(task, given)));
  } finally {
    await app.close();
  }
}

/** Takes `--site` and `--help` out of the arguments, which are otherwise the command's. */
function ownOptions(args: string[]): { folder: string | undefined; wantsHelp: boolean; rest: string[] } {
  const own = { folder: undefined as string | undefined, wantsHelp: false, rest: [] as string[] };
  for (let at = 0; at < args.length; at++) {
    const argument = args[at]!;
    if (argument === '--') return { ...own, rest: [...own.rest, ...args.slice(at)] };
    if (argument === '--help' || argument === '-h') own.wantsHelp = true;
    else if (/^--site(?:=|$)/.test(argument)) {
      own.folder = argument === '--site' ? args[++at] : argument.slice('--site='.length);
      if (!own.folder) throw errors.MULLION_BAD_USAGE('--site needs a value.');
    } else own.rest.push(argument);
  }
  return own;
}

/** The task of a route, or all of a command's if it has no `index`. */
async function find(route: string, commands: Commands): Promise<Task | Task[]> {
  const short = route.replace(/\/index$/, '');
  const own = await commands.get(short)?.();
  const tasks = [...(own ?? []), ...((await commands.get(route.slice(0, route.lastIndexOf('/')))?.()) ?? [])];
  const found = tasks.find((task) => task.route === short) ?? own;
  if (found !== undefined) return found;
  const hint = suggest(route, tasks.length > 0 ? tasks.map((task) => task.route) : commands.keys());
  throw errors.MULLION_BAD_USAGE(`There is no command "${route}".${hint}`);
}

async function overview(loaders: (() => Promise<Task[]>)[]): Promise<string> {
  const tasks = (await Promise.all(loaders.map((load) => load()))).flat();
  const rows = tasks.map(({ route, summary }): [string, string] => [route, summary]).sort();
  const footer = 'Run "mullion run ROUTE --help" for its options.';
  return `Usage: mullion run ROUTE [ARGUMENTS] [OPTIONS] [--site DIR]\n\n${table(rows)}\n\n${footer}`;
}

function helpFor({ route, summary, help, command }: Task): string {
  const rows = [...optionsOf(command)].map(([name, { kind, initial }]): [string, string] => {
    const shown = kind === 'switch' ? '' : [initial].flat().join(', ');
    const words = [help[`--${name}`], shown && `The default is ${shown}.`];
    return [`--${initial === true ? 'no-' : ''}${name}${PLACEHOLDERS[kind]}`, words.filter(Boolean).join(' ')];
  });
  rows.push(['--site DIR', 'The folder of the site. The default is the current one.']);
  return [`Usage: mullion run ${route} [ARGUMENTS] [OPTIONS]`, summary, table(rows)].filter(Boolean).join('\n\n');
}

function conclude(result: unknown): number {
  if (result === undefined) return 0;
  if (typeof result === 'string' || result instanceof Html) return print(String(result));
  // A shell sees only the lowest byte, so 256 would pass for success.
  if (Number.isInteger(result) && (result as number) >= 0 && (result as number) <= 255) return result as number;
  throw errors.MULLION_BAD_COMMAND_RESULT(inspect(result, { depth: 0 }));
}

function print(text: string): number {
  console.log(text);
  return 0;
}
