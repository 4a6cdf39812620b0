import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { PACKAGE_ROOT } from '../../src/core/package.js';

export const EXTENSION = path.join(PACKAGE_ROOT, 'editors/vscode');
export const manifest = JSON.parse(readFileSync(path.join(EXTENSION, 'package.json'), 'utf8'));

const { resolve } = createRequire(import.meta.url);
// These are VS Code's own grammars.
const files = new Map<string, string>([
  ['text.html.basic', resolve('tm-grammars/grammars/html.json')],
  ['source.js', resolve('tm-grammars/grammars/javascript.json')],
  ['source.css', resolve('tm-grammars/grammars/css.json')],
  ['text.xml', resolve('tm-grammars/grammars/xml.json')],
  ...manifest.contributes.grammars.map((each: any) => [each.scopeName, path.join(EXTENSION, each.path)]),
]);

await oniguruma.loadWASM(readFileSync(resolve('vscode-oniguruma/release/onig.wasm')));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => (files.has(scope) ? JSON.parse(readFileSync(files.get(scope)!, 'utf8')) : null),
});

export interface Token {
  text: string;
  start: number;
  /** With spaces between them, outermost first. */
  scopes: string;
}

/** Tokenizes a text with the grammar that the manifest gives a file of this name. */
export async function tokenize(text: string, file = 'view.eta'): Promise<Token[]> {
  const { languages, grammars } = manifest.contributes;
  const [language] = languages
    .filter(({ extensions }: any) => file.endsWith(extensions[0]))
    .sort((a: any, b: any) => b.extensions[0].length - a.extensions[0].length);
  const grammar = (await registry.loadGrammar(grammars.find((each: any) => each.language === language.id).scopeName))!;
  const tokens: Token[] = [];
  let [stack, offset] = [textmate.INITIAL, 0];
  for (const line of text.split('\n')) {
    const result = grammar.tokenizeLine(line, stack);
    for (const { startIndex, endIndex, scopes } of result.tokens)
      tokens.push({ text: line.slice(startIndex, endIndex), start: offset + startIndex, scopes: scopes.join(' ') });
    [stack, offset] = [result.ruleStack, offset + line.length + 1];
  }
  return tokens;
}
