import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import ts from 'typescript';
import type { Engine } from '../../data.js';
import type pages from './pages.js';

/** Compiles the JSX pages for one runtime, as a site's build would. */
export function jsxEngine(jsxImportSource: string, escape: (text: string) => string): Engine {
  const source = readFileSync(new URL('pages.tsx', import.meta.url), 'utf8').replace('hono/jsx', jsxImportSource);
  const compilerOptions = { jsx: ts.JsxEmit.ReactJSX, module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023 };
  const { outputText } = ts.transpileModule(source, { fileName: 'pages.tsx', compilerOptions });
  const exports = {} as { default: typeof pages };
  const load = createRequire(import.meta.url);
  // A plain copy, since a package's getters would slow every element down.
  const require = (name: string): object => ({ ...(load(name) as object) });
  (compileFunction(outputText, ['exports', 'require']) as (...args: unknown[]) => void)(exports, require);
  const views = exports.default(escape);
  return (page, data) => Buffer.from(`<!doctype html>${(views[page](data) as { toString(): string }).toString()}`);
}
