import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Aliases } from '../src/core/aliases.js';
import { MemoryCache } from '../src/core/cache/memory-cache.js';
import { createRenderer } from '../src/renderer/renderer.js';
import { BUILT_IN_VIEWS } from '../src/view/files/view-roots.js';
import type { KnownParts } from '../src/view/parts/known-parts.js';
import { knownPartsOfView } from '../src/view/parts/view-parts.js';
import { knownPartsOf } from '../src/widgets/widget-parts.js';

export const MARKER = '## The built-in parts\n';

const SYSTEM_VIEWS = {
  'system/error': '_page',
  'system/partial-error': 'partial-error',
  'system/exception': 'exception',
};

/** The elements that tag helpers build, whose tags no view shows. */
const BUILT_BY_HELPERS: Record<string, string> = {
  checkbox: 'input',
  choice: 'label',
  choiceGroup: 'fieldset',
  group: 'fieldset',
  hiddenInput: 'input',
  optionGroup: 'optgroup',
  radio: 'input',
  // A Field's, which its form prints.
  root: 'div',
};

/** The parts of each built-in widget and system view, with the text of its views. */
export async function builtInParts(): Promise<Map<string, { known: KnownParts; text: string }>> {
  const basePath = import.meta.dirname;
  const setup = { aliases: new Aliases(basePath), warn: console.warn, cache: () => new MemoryCache() };
  const { engine, widgets, root } = await createRenderer({ basePath }, setup);
  const { catalog } = engine;
  const read = (folder: string, files: string[]): string =>
    files.map((file) => readFileSync(path.join(BUILT_IN_VIEWS, folder, file), 'utf8')).join('');
  const all = new Map<string, { known: KnownParts; text: string }>();
  for (const [name, type] of widgets.widgetsOf(root).types) {
    const files = catalog.disk.templatesIn(path.join(BUILT_IN_VIEWS, 'widgets', name));
    const known = knownPartsOf(type, catalog);
    if (!known.isEmpty) all.set(name, { known, text: read(`widgets/${name}`, files) });
  }
  for (const [name, file] of Object.entries(SYSTEM_VIEWS))
    all.set(name, { known: knownPartsOfView(name, catalog)!, text: read('system', [`${file}.eta`]) });
  return all;
}

function elementsOf(part: string, text: string): string[] {
  const stored = new RegExp(`const (\\w+) = \\$part\\('${part}'`).exec(text)?.[1];
  const call = stored === undefined ? `\\$part\\('${part}'` : `${stored} %>`;
  const tags = text.matchAll(new RegExp(`<([a-z\\d]+)(?:[^<>]|<%(?:(?!%>).)*%>)*?<%= ${call}`, 'g'));
  const found = [...new Set(Array.from(tags, ([, tag]) => tag!))];
  return found.length > 0 ? found.sort() : [BUILT_BY_HELPERS[part] ?? part];
}

function table(rows: string[][]): string {
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column]!)).join(' | ')} |\n`;
  return [rows[0]!, widths.map((width) => '-'.repeat(width)), ...rows.slice(1)].map(line).join('');
}

/** The part of `docs/parts.md` after `MARKER`. */
export async function partList(): Promise<string> {
  const code = (words: Iterable<string>): string => Array.from(words, (word) => `\`${word}\``).join(', ');
  const sections = [...(await builtInParts())].map(([name, { known, text }]) => {
    const parts = [...known.states].sort(([a], [b]) => Number(b === 'root') - Number(a === 'root'));
    const rows = parts.map(([part, states]) => [
      code([part]),
      code(elementsOf(part, text).map((tag) => `<${tag}>`)),
      code(states),
    ]);
    return `\n### ${name}\n\n${table([['Part', 'Element', 'States'], ...rows])}`;
  });
  return sections.join('');
}
