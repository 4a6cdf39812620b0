import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

export interface Server {
  /** The folder whose `node_modules` has Mullion. */
  root: string;
  /** The script of the `mullion` command. */
  script: string;
}

/** The copy of Mullion that a template's site has installed, so that the editor and `mullion check` agree. */
export function findServer(template: string): Server | undefined {
  for (let root = path.dirname(template); root !== path.dirname(root); root = path.dirname(root)) {
    const manifest = path.join(root, 'node_modules/mullion/package.json');
    if (!existsSync(manifest)) continue;
    const { bin } = JSON.parse(readFileSync(manifest, 'utf8')) as { bin?: { mullion?: string } };
    return bin?.mullion === undefined ? undefined : { root, script: path.join(path.dirname(manifest), bin.mullion) };
  }
  return undefined;
}
