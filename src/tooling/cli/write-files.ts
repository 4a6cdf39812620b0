import { existsSync, lstatSync, mkdirSync, realpathSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathBelow } from '../../view/files/view-space.js';
import { errors } from './errors.js';

/** Writes new files into a site, by their paths from it. If any is there already or lies outside, it writes none. */
export function writeNewFiles(root: string, files: Record<string, string | Buffer>): void {
  for (const name of Object.keys(files)) {
    const file = path.resolve(root, name);
    const problem = isBelow(root, file) && nearestEntry(file) === file ? 'already exists' : obstacleTo(root, file);
    if (problem !== undefined) throw errors.MULLION_CANNOT_WRITE(name, problem);
  }
  for (const [name, content] of Object.entries(files)) {
    const file = path.resolve(root, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content, { flag: 'wx' });
    console.log(`  created  ${pathBelow('.', file) ?? file}`);
  }
}

/** Whether a file is the site's to write: not outside it, and not an installed package's, even by way of a link. */
export function isInSite(root: string, file: string): boolean {
  return obstacleTo(root, file) === undefined;
}

export function checkWritable(root: string, file: string): void {
  const problem = obstacleTo(root, file);
  if (problem !== undefined) throw errors.MULLION_CANNOT_WRITE(path.relative(root, file), problem);
}

/** Removes a file, and the folders below `top` that this leaves empty. */
export function removeWithEmptyFolders(file: string, top: string): void {
  rmSync(file, { force: true });
  try {
    for (let folder = path.dirname(file); pathBelow(top, folder); folder = path.dirname(folder)) rmdirSync(folder);
  } catch {
    // This folder holds more.
  }
}

function obstacleTo(root: string, file: string): string | undefined {
  if (!isBelow(root, file)) return 'is outside the site';
  const nearest = nearestEntry(file);
  if (!existsSync(nearest) || (nearest !== file && !statSync(nearest).isDirectory()))
    return `needs ${nearest} to be a folder`;
  const escapes = existsSync(root) && !isBelow(realpathSync(root), realpathSync(nearest));
  return escapes ? 'is outside the site, by way of a link' : undefined;
}

function isBelow(root: string, file: string): boolean {
  return pathBelow(root, file)?.split('/').includes('node_modules') === false;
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
