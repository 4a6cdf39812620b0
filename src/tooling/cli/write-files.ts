import { existsSync, lstatSync, mkdirSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathBelow } from '../../view/files/view-space.js';
import { errors } from './errors.js';

/** Writes new files into a site, by their paths from it. If any is there already or lies outside, it writes none. */
export function writeNewFiles(root: string, files: Record<string, string | Buffer>): void {
  for (const name of Object.keys(files)) {
    const problem = obstacleTo(root, path.resolve(root, name));
    if (problem !== undefined) throw errors.MULLION_CANNOT_WRITE(name, problem);
  }
  for (const [name, content] of Object.entries(files)) {
    const file = path.resolve(root, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content, { flag: 'wx' });
    console.log(`  created  ${pathBelow('.', file) ?? file}`);
  }
}

function obstacleTo(root: string, file: string): string | undefined {
  const inside = pathBelow(root, file);
  if (inside === undefined || inside.split('/').includes('node_modules')) return 'is outside the site';
  const nearest = nearestEntry(file);
  if (nearest === file) return 'already exists';
  if (!existsSync(nearest) || !statSync(nearest).isDirectory()) return `needs ${nearest} to be a folder`;
  const escapes = existsSync(root) && pathBelow(realpathSync(root), realpathSync(nearest)) === undefined;
  return escapes ? 'is outside the site, by way of a link' : undefined;
}

/** The path itself or its nearest parent that names something, even a broken link. */
function nearestEntry(file: string): string {
  try {
    lstatSync(file);
    return file;
  } catch {
    return file === path.dirname(file) ? file : nearestEntry(path.dirname(file));
  }
}
