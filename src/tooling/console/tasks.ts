import path from 'node:path';
import { defaultClass } from '../../core/class-files.js';
import { loadModule } from '../../core/module-loader.js';
import { joinRoute } from '../../server/application/module.js';
import type { LoadedModule, Site } from '../../server/application/site.js';
import { actionMethods, classFilesById } from '../../server/application/startup/ids.js';
import { Command } from '../../server/console/command.js';
import { BUILT_IN_COMMANDS } from './built-in.js';

/** One action of a command. */
export interface Task {
  /** In its shortest form: `digest` for `digest/index`. */
  route: string;
  summary: string;
  help: Record<string, string>;
  command: Command;
  action: (...operands: string[]) => unknown;
}

/** Each command by its route, with the function that loads its tasks. One that is broken then stops no other. */
export function listCommands(site: Site): Map<string, () => Promise<Task[]>> {
  const commands = new Map<string, () => Promise<Task[]>>();
  for (const [id, type] of Object.entries(BUILT_IN_COMMANDS)) {
    commands.set(id, () => Promise.resolve(tasksOf(type, site, site.modules[0]!, id)));
  }
  for (const home of site.modules) {
    for (const [id, file] of classFilesById(path.join(home.module.basePath, 'commands'), 'Command')) {
      const load = async (): Promise<Task[]> =>
        tasksOf(defaultClass(await loadModule(file), Command, file), site, home, id);
      commands.set(joinRoute(home.module.route, id), load);
    }
  }
  return commands;
}

function tasksOf(type: typeof Command, site: Site, home: LoadedModule, id: string): Task[] {
  const command = new type({ site, home, id });
  return actionMethods(command).map(([action, method]) => ({
    route: joinRoute(joinRoute(home.module.route, id), action === 'index' ? '' : action),
    summary: type.help[action] ?? '',
    help: type.help,
    command,
    action: Reflect.get(command, method) as Task['action'],
  }));
}
