// The ES modules that stand for what a browser cannot import: CommonJS, JSON and stylesheets.

/** How a `require` is written among a wrapper's imports. */
export const REQUIRE = 'require:';

/** The export of a facade that holds all the others. An importer's `* as name` is rewritten to take it. */
export const NAMESPACE = '$$namespace';

/**
 * A CommonJS module, which runs when `$$load` is first called. So a `require` in a branch stays lazy, and a circle sees
 * the exports so far. All that it declares is hoisted, since in a circle it may be called before it is evaluated.
 */
export function wrapCommonJs(body: string, required: string[]): string {
  const imports = required.map((name, index) => `import * as $$${index} from ${JSON.stringify(REQUIRE + name)};\n`);
  const cases = required.map((name, index) => `case ${JSON.stringify(name)}: return $$exportsOf($$${index});\n`);
  return `${imports.join('')}var $$module;
function $$exportsOf(all) { return all.$$load ? all.$$load() : Object.defineProperty({ ...all }, "__esModule", { value: true }); }
function $$require(name) { switch (name) {
${cases.join('')}} throw new Error("Cannot find module " + name); }
export function $$load() {
if (!$$module) (function (module, exports, require) {
${body}
}).call(($$module = { exports: {} }).exports, $$module, $$module.exports, $$require);
return $$module.exports;
}
`;
}

/**
 * The names that one importer takes from a CommonJS module, which are not known until that has run. A facade has no
 * state, so a module may have many. Its `then` makes `import()` resolve to all of the exports.
 */
export function facadeOf(fileName: string, names: readonly string[]): string {
  return `import { $$load } from ${relative(fileName)};
const all = $$load();
const main = all?.__esModule && "default" in all ? all.default : all;
export default main;
export const ${NAMESPACE} = { ...all, default: main };
${names.includes('then') ? '' : `export const then = (resolve) => resolve(${NAMESPACE});\n`}${exportsOf(names)}`;
}

/** For a module that a package's `browser` field leaves out. */
export function emptyModule(names: readonly string[]): string {
  return `const all = {};\nexport default all;\n${exportsOf(names)}`;
}

/** Adds a stylesheet to the page, unless a bundle has linked to it already. */
export function styleLoaderOf(fileName: string): string {
  return `const { href } = new URL(${relative(fileName)}, import.meta.url);
if (![...document.querySelectorAll('link[rel="stylesheet"]')].some((link) => link.href === href))
  document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href }));
`;
}

function relative(fileName: string): string {
  return JSON.stringify(`./${encodeURIComponent(fileName)}`);
}

function exportsOf(names: readonly string[]): string {
  const quoted = names.map((name) => JSON.stringify(name));
  return quoted.map((name, index) => `const $${index} = all[${name}]; export { $${index} as ${name} };\n`).join('');
}
