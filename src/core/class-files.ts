import path from 'node:path';
import { errors } from './errors.js';
import { type ListFolder, walkFiles } from './folders.js';

const CLASS_FILE = /^((?:.*\/)?[A-Z][A-Za-z\d]*)\.(?:ts|js|mjs)$/;

/** The `PascalCase` modules below a folder: from a name such as `admin/UserController` to its file. */
export function listClassFiles(folder: string, list?: ListFolder): Map<string, string> {
  const files = new Map<string, string>();
  for (const entry of walkFiles(folder, list)) {
    const name = CLASS_FILE.exec(entry)?.[1];
    if (name === undefined) continue;
    const file = path.join(folder, entry);
    const twin = files.get(name);
    if (twin !== undefined) throw errors.MULLION_DUPLICATE_CLASS(twin, file);
    files.set(name, file);
  }
  return files;
}

type Class = abstract new (...args: never[]) => unknown;

export function extendsClass<Base extends Class>(value: unknown, base: Base): value is Base {
  return typeof value === 'function' && value.prototype instanceof base;
}

/** A module's default export, which must extend `base`. */
export function defaultClass<Base extends Class>(module: Record<string, unknown>, base: Base, file: string): Base {
  if (!extendsClass(module.default, base)) throw errors.MULLION_BAD_CLASS(file, base.name);
  return module.default;
}
