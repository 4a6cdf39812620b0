// ESLint rules for the imports of src/. The usual plugins skip type imports when they look for circles.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

/** The node that names a module, if this one imports, re-exports or adds to it. */
function specifierOf(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isImportTypeNode(node)) return node.argument.literal;
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) return node.arguments[0];
  return ts.isModuleDeclaration(node) ? node.name : undefined;
}

/** The source file that a specifier leads to, or undefined for a package. */
function resolve(specifier, file, src) {
  if (specifier.startsWith('.')) return path.resolve(path.dirname(file), specifier.replace(/\.js$/, '.ts'));
  const [name, entry = 'index'] = specifier.split('/');
  return name === 'mullion' ? path.join(src, `${entry}.ts`) : undefined;
}

/** The files of `src` that some code imports, each with the offset of its specifier. */
function importsIn(text, file, src) {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  const imports = [];
  const visit = (node) => {
    const specifier = specifierOf(node);
    const target = specifier && ts.isStringLiteralLike(specifier) ? resolve(specifier.text, file, src) : undefined;
    // An entry imports itself, to share its exports with a site's files.
    if (target?.startsWith(src + path.sep) && target !== file) imports.push({ target, at: specifier.getStart(source) });
    node.forEachChild(visit);
  };
  visit(source);
  return imports;
}

/** An editor keeps ESLint running, so each entry holds its file's time of change. */
const saved = new Map();

function savedImports(file, src) {
  const changed = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined) return [];
  if (saved.get(file)?.changed !== changed) {
    saved.set(file, { changed, imports: importsIn(readFileSync(file, 'utf8'), file, src) });
  }
  return saved.get(file).imports;
}

/** The shortest chain of imports from `start` to `goal`. It skips the files in `deadEnds`, and adds to them. */
function findChain(start, goal, src, deadEnds) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    if (deadEnds.has(file)) continue;
    for (const { target } of savedImports(file, src)) if (!chains.has(target)) chains.set(target, [...chain, target]);
  }
  for (const file of chains.keys()) deadEnds.add(file);
  return undefined;
}

/** The rules for one source folder. Each of its `folders` may import only from those after it. */
export function importRules(src, folders) {
  const partsOf = (file) => path.relative(src, file).split(path.sep);
  const folderOf = (file) => (partsOf(file).length > 1 ? partsOf(file)[0] : undefined);
  const importsOf = ({ sourceCode, filename }) => importsIn(sourceCode.text, filename, src);
  const report = (context, at, message) => context.report({ loc: context.sourceCode.getLocFromIndex(at), message });

  function checkCircles(context) {
    const deadEnds = new Set();
    for (const { target, at } of importsOf(context)) {
      const chain = findChain(target, context.filename, src, deadEnds);
      if (chain === undefined) continue;
      const names = [context.filename, ...chain].map((file) => partsOf(file).join('/'));
      report(context, at, `These files import each other in a circle: ${names.join(' -> ')}.`);
    }
  }

  function checkOrder(context) {
    const own = folderOf(context.filename);
    if (own === undefined) return;
    if (!folders.includes(own)) return report(context, 0, `Add src/${own} to the folders in eslint.config.js.`);
    for (const { target, at } of importsOf(context)) {
      const other = folderOf(target);
      if (other === undefined) report(context, at, 'Entry files wire the folders together, so no folder imports one.');
      else if (folders.indexOf(other) < folders.indexOf(own)) {
        report(context, at, `src/${own} imports only from below, and src/${other} is not below it.`);
      }
    }
  }

  const rule = (check) => ({ meta: { type: 'problem' }, create: (context) => ({ Program: () => check(context) }) });
  return { rules: { 'no-circles': rule(checkCircles), 'folder-order': rule(checkOrder) } };
}
