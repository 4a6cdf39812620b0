import path from 'node:path';
import { orNothing } from '../../core/attempt.js';
import { errors } from '../compiler/ejs/errors.js';
import type { LiteralCall } from '../compiler/emit/directive-calls.js';
import type { CodeElement } from '../compiler/vocabulary.js';
import { errors as viewErrors } from '../errors.js';
import type { SearchPath } from './search-path.js';
import { isTemplate } from './view-endings.js';
import type { ViewModule } from './view-module.js';
import { type Folder, pathBelow, ViewSpace } from './view-space.js';
import type { View } from './view.js';

/** A call in a `.ejs` view that names another view. */
export interface EjsCall {
  /** `include`, `partial` or `layout`. */
  directive: string;
  caller: View;
  /** Set if it stands in the code of such an element. */
  within?: CodeElement;
}

/** The directories outside the views that a view has named. Each is a tree of its own, which no computed name can leave. */
const outsideFolders = new Map<string, Folder>();

/** The call in a view that gives a name, for code that follows names without running the view. */
export function ejsCallOf(caller: View, kind: 'include' | 'layout', name: string): EjsCall {
  const wanted = kind === 'layout' ? /^layout$/ : /^(?:include|partial)$/;
  const [directive = kind, , within] = callsOf(caller).find((call) => wanted.test(call[0]) && call[1] === name) ?? [];
  return { directive, caller, within };
}

/** Finds the view that a call means, as EJS or ejs-mate would, and then as Mullion would. */
export function findFromEjs(name: string, call: EjsCall, searchPath: SearchPath, module: ViewModule): View {
  const { directive, caller, within } = call;
  if (name === '@parent') return caller.parent;
  const { root } = module.views;
  const isLayout = directive === 'layout';
  const folders: Folder[] = [...new Set(isLayout ? [root, module.layouts, caller.folder] : [caller.folder, root])];
  const { file } = caller.template.source;
  const stems = directive === 'partial' ? [name.replace(/[^/]*$/, '_$&'), name, `${name}/index`] : [name];
  const names = isTemplate(file) ? stems : [...stems, ...stems.map((stem) => stem + path.extname(file))];
  const tries = folders.flatMap((folder) => names.map((each): [string, Folder] => [each, folder]));
  // A name may climb out of the views and into them again, or be a file's whole path.
  const mayLeave = name.includes('../') || path.isAbsolute(name);
  const onDisk = mayLeave && pathBelow(module.viewPath, path.resolve(file, '..', name));
  if (onDisk) tries.push([onDisk, root]);
  // It may stay outside only if the author wrote it, since a visitor's could lead to an upload.
  const isOwn = mayLeave && callsOf(caller).some((each) => each[0] === directive && each[1] === name);
  if (isOwn && name.includes('../')) {
    const starts = [path.dirname(file), path.join(module.viewPath, caller.folder.path), module.viewPath];
    for (const start of isLayout ? starts.reverse() : starts)
      for (const each of names) tries.push([path.basename(each), folderAt(path.resolve(start, each, '..'))]);
  }

  for (const [each, folder] of tries) {
    const view = orNothing(() => searchPath.lookUpFromEjs(each, folder, module, within));
    // `layout('main')` in `main.ejs` means `layouts/main`.
    if (view !== undefined && !(isLayout && view.template === caller.template)) return view;
  }
  const inside = folders.filter((folder) => orNothing(() => searchPath.tried(name, folder, module)));
  if (inside.length === 0 && mayLeave) {
    const shown = path.relative(process.cwd(), path.resolve(file, '..', name));
    throw isOwn ? viewErrors.MULLION_VIEW_NOT_FOUND('view', name, '', [shown]) : errors.MULLION_EJS_OUTSIDE(name);
  }
  throw searchPath.notFound(isLayout ? 'layout' : 'view', name, inside.length > 0 ? inside : folders, module);
}

function callsOf({ template }: View): readonly LiteralCall[] {
  return orNothing(() => template.compiled.literalCalls) ?? [];
}

/** Without a prefix, a tree would have only `.eta` files. */
function folderAt(directory: string): Folder {
  if (!outsideFolders.has(directory)) outsideFolders.set(directory, new ViewSpace('.outside', [directory]).root);
  return outsideFolders.get(directory)!;
}
