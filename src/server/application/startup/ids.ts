import { listClassFiles } from '../../../core/class-files.js';
import type { ListFolder } from '../../../core/folders.js';
import { kebabCase } from '../../../core/names.js';
import { Controller } from '../controller.js';

/** The id and the file of each class of a kind: `admin/BlogPostController.ts` is `admin/blog-post`. */
export function classFilesById(
  folder: string,
  kind: 'Controller' | 'Command',
  list?: ListFolder,
): [id: string, file: string][] {
  return [...listClassFiles(folder, list)].flatMap(([name, file]): [string, string][] => {
    const [, parents = '', stem] = new RegExp(`^(.*/)?([^/]+)${kind}$`).exec(name) ?? [];
    return stem === undefined ? [] : [[parents + kebabCase(stem), file]];
  });
}

export function methodsOf(instance: object): string[] {
  const names = new Set<string>();
  for (
    let holder = instance;
    holder !== Controller.prototype && holder !== Object.prototype;
    holder = Reflect.getPrototypeOf(holder)!
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (typeof value === 'function') names.add(name);
    }
  }
  return [...names];
}

/** The id and the name of each method such as `actionEditDraft`. */
export function actionMethods(instance: object): [id: string, method: string][] {
  return methodsOf(instance)
    .filter((method) => /^action[A-Z]/.test(method))
    .map((method) => [kebabCase(method.slice('action'.length)), method]);
}
