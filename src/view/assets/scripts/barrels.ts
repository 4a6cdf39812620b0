import { readFileSync } from 'node:fs';
import path from 'node:path';
import type * as acorn from 'acorn';
import { unlessUnreadable } from '../../../core/code-file.js';
import { parse } from '../script-references.js';

type Statement = acorn.Program['body'][number];

/**
 * A barrel is a file that only exports what other files export, such as the index of `lodash-es`. Each of those files
 * would be a request, so this keeps the statements that may give one of the names. Like the barrel, the result has no
 * state, and leads to the same modules.
 */
export function selectExports(file: string, text: string, names: readonly string[]): string {
  const wanted = new Set(names);
  const mayGive = (statement: Statement): boolean => {
    if (statement.type !== 'ExportAllDeclaration' || statement.exported) return gives(statement, wanted);
    const source = String(statement.source.value);
    const isBeside = /^\.\.?\/.*\.m?js$/.test(source);
    const other = isBeside && unlessUnreadable(() => readFileSync(path.join(path.dirname(file), source), 'utf8'));
    if (!other) return true;
    if (!/\bexport\s*\*/.test(other) && !names.some((name) => other.includes(name))) return false;
    return parse(other, 'module')?.body.some((each) => gives(each, wanted)) ?? true;
  };
  const kept = parse(text, 'module')!.body.filter(mayGive);
  return kept.map(({ start, end }) => `${text.slice(start, end)}\n`).join('');
}

/** Where it cannot be told from the statement alone, the answer is yes. */
function gives(statement: Statement, wanted: ReadonlySet<string>): boolean {
  const isWanted = (name: acorn.Pattern | acorn.Literal): boolean =>
    name.type === 'Identifier' ? wanted.has(name.name) : name.type !== 'Literal' || wanted.has(String(name.value));
  if (statement.type === 'ExportAllDeclaration') return !statement.exported || isWanted(statement.exported);
  if (statement.type !== 'ExportNamedDeclaration') return false;
  const { declaration, specifiers } = statement;
  if (!declaration) return specifiers.some(({ exported }) => isWanted(exported));
  return (declaration.type === 'VariableDeclaration' ? declaration.declarations : [declaration]).some(({ id }) =>
    isWanted(id),
  );
}
