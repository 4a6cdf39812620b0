// Compares the built package's declarations with scripts/public-api.txt, or, with --write, updates that file.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const ENTRIES = {
  mullion: 'index',
  'mullion/view': 'view',
  'mullion/fastify': 'fastify',
  'mullion/express': 'express',
  'mullion/hono': 'hono',
  'mullion/testing': 'testing',
  'mullion/prettier': 'prettier',
};
const SNAPSHOT = new URL('public-api.txt', import.meta.url);
const DIST = fileURLToPath(new URL('../dist/', import.meta.url)).replaceAll('\\', '/');

const files = Object.values(ENTRIES).map((name) => `${DIST}${name}.d.ts`);
const program = ts.createProgram(files, {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  types: ['node'],
});
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });
const reached = new Set<ts.Node>();

/** Notes a symbol's declarations and all that they mention, since users depend on those too. */
function reach(symbol: ts.Symbol | undefined): void {
  const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  for (const declaration of target?.declarations ?? []) {
    const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
    const isTopLevel = node.parent !== undefined && (ts.isSourceFile(node.parent) || ts.isModuleBlock(node.parent));
    if (isTopLevel && node.getSourceFile().fileName.startsWith(DIST)) note(node);
  }
}

function note(declaration: ts.Node): void {
  if (reached.has(declaration)) return;
  reached.add(declaration);
  const visit = (node: ts.Node): void =>
    ts.isIdentifier(node) ? reach(checker.getSymbolAtLocation(node)) : node.forEachChild(visit);
  visit(declaration);
}

const lists = Object.keys(ENTRIES).map((entry, index) => {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files[index]!)!)!);
  exported.forEach(reach);
  const names = exported.map((symbol) => {
    const isType = symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    return `  ${isType ? 'type ' : ''}${symbol.name}`;
  });
  return `${entry}\n${names.sort().join('\n')}`;
});

// What Mullion adds to each host's own types.
const HOSTS = ['fastify', 'express-serve-static-core', 'hono'];
for (const { fileName, statements } of program.getSourceFiles()) {
  if (fileName.startsWith(DIST))
    statements.filter((node) => ts.isModuleDeclaration(node) && HOSTS.includes(node.name.text)).forEach(note);
}

const declarations = [...reached].map((node) =>
  printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/^(?:export |declare |default )+/, '')
    .replace(/^\s+#?private\b.*\n/gm, '')
    .replace(/import\(["']\.[^)]*\)\./g, ''),
);
const actual = `${[...lists, ...declarations.sort()].join('\n\n')}\n`;

if (process.argv.includes('--write')) writeFileSync(SNAPSHOT, actual);
else if (actual !== readFileSync(SNAPSHOT, 'utf8')) {
  console.error('The public API has changed. Run "npm run check:api -- --write", and read the diff: it may only add.');
  process.exitCode = 1;
}
