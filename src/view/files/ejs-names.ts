import path from 'node:path';
import { orNothing } from '../../core/attempt.js';
import type { CodeElement } from '../compiler/vocabulary.js';
import type { SearchPath } from './search-path.js';
import type { ViewModule } from './view-module.js';
import { type Folder, pathBelow } from './view-space.js';
import type { View } from './view.js';

/** A call in a `.ejs` view that names another view. */
export interface EjsCall {
  /** `include`, `partial` or `layout`. */
  directive: string;
  caller: View;
  /** Set if it stands in the code of such an element. */
  within?: CodeElement;
}

/** The call in a view that gives a name, for code that follows names without running the view. */
export function ejsCallOf(caller: View, kind: 'include' | 'layout', name: string): EjsCall {
  const calls = orNothing(() => caller.template.compiled.literalCalls) ?? [];
  const wanted = kind === 'layout' ? /^layout$/ : /^(?:include|partial)$/;
  const [directive = kind, , within] = calls.find((call) => wanted.test(call[0]) && call[1] === name) ?? [];
  return { directive, caller, within };
}

/** Finds the view that a call means, as EJS or ejs-mate would, and then as Mullion would. */
export function findFromEjs(name: string, call: EjsCall, searchPath: SearchPath, module: ViewModule): View {
  const { directive, caller, within } = call;
  if (name === '@parent') return caller.parent;
  const { root } = module.views;
  const isLayout = directive === 'layout';
  const folders: Folder[] = [...new Set(isLayout ? [root, module.layouts, caller.folder] : [caller.folder, root])];
  const names = directive === 'partial' ? [name.replace(/[^/]*$/, '_$&'), name, `${name}/index`] : [name];
  const tries = folders.flatMap((folder) => names.map((each): [string, Folder] => [each, folder]));
  // A name may climb out of the views and into them again, or be a file's whole path.
  const mayLeave = name.includes('../') || path.isAbsolute(name);
  const onDisk = mayLeave && pathBelow(module.viewPath, path.resolve(caller.template.source.file, '..', name));
  if (onDisk) tries.push([onDisk, root]);

  for (const [each, folder] of tries) {
    const view = orNothing(() => searchPath.lookUpFromEjs(each, folder, module, within));
    // `layout('main')` in `main.ejs` means `layouts/main`.
    if (view !== undefined && !(isLayout && view.template === caller.template)) return view;
  }
  const inside = folders.filter((folder) => orNothing(() => searchPath.tried(name, folder, module)));
  throw searchPath.notFound(isLayout ? 'layout' : 'view', name, inside.length > 0 ? inside : folders, module);
}
