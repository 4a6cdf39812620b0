import type { Vocabulary } from '../../../view/compiler/vocabulary.js';
import { propNameOf } from '../../../widgets/props/props.js';
import type { Graph } from '../names/graph.js';
import type { Reference } from '../reference.js';
import type { ViewFile } from '../views/view-file.js';
import { slashed } from './compiler.js';

/** What the views or widgets that one call reaches ask of its data. */
export interface Contract {
  /** A global function that takes only such data. */
  callee: string;
  terms: Map<string, { receiver: string; types: string[]; required: boolean }>;
  /** The type of the widget, if it is always the same. */
  result?: string;
}

const PART = 'name: string, attributes?: any, states?: object | null, ...given: any[]';

const VARIABLES: Record<string, string> = {
  $content: 'import("mullion").Html',
  $page: 'import("mullion").Page & { params: Record<string, any> }',
  $asset: '(name: string) => string',
  $attrs: 'typeof import("mullion").html.attrs',
  $part: `((${PART}) => import("mullion").Html) & { merge(${PART}): Record<string, any> }`,
  $html: 'typeof import("mullion").html',
};

/** The directives whose arguments have types, and what a tag's attributes compile to. Any other takes anything. */
export const SIGNATURES = new Map([
  [
    'boundary',
    '(options: { fallback?: ((error: any) => unknown) | {} | null } | null | undefined | (() => unknown), body?: () => unknown) => any',
  ],
  ['appendBlock', '(name: string, body: unknown, options?: { key?: string | number | null } | null) => void'],
  ['prependBlock', '(name: string, body: unknown, options?: { key?: string | number | null } | null) => void'],
  ['parentBlock', '() => import("mullion").Html'],
  ['text', '(...parts: any[]) => string'],
  ['classes', '(...parts: any[]) => string'],
  ['code', '(...parts: any[]) => string'],
  ['spread', '<T>(value: T) => 0 extends 1 & T ? {} : T extends object ? T : {}'],
]);

/** The name of the file that stands for a view. It is beside the view, so that its imports lead to the same place. */
export function moduleOf({ source }: ViewFile): string {
  return `${slashed(source.file)}.js`;
}

export function typeOfParam(view: ViewFile, name: string): string {
  return `typeof import(${JSON.stringify(moduleOf(view))}).$$data_${name}`;
}

export function findContracts({ views, widgets }: Graph): Map<Reference, Contract> {
  const contracts = new Map<Reference, Contract>();
  const contractOf = (reference: Reference): Contract =>
    contracts.get(reference) ??
    contracts.set(reference, { callee: `$$takes${contracts.size}`, terms: new Map() }).get(reference)!;
  const ask = (reference: Reference, name: string, receiver: string, type: string, required: boolean): void => {
    const { terms } = contractOf(reference);
    const term = terms.get(name) ?? { receiver, types: [], required };
    terms.set(name, { ...term, types: [...term.types, type] });
  };

  for (const [view, { edges }] of views) {
    for (const { reference, data } of edges.values()) {
      for (const [name, { optional }] of reference ? view.declaration.params : []) {
        // A prop that is undefined is skipped. Data that is missing altogether is reported without TypeScript.
        const required = !optional && reference!.kind !== 'widget' && data.keys.some(({ text }) => text === name);
        for (const key of [name, ...(reference!.isTag ? otherSpellings(reference!, name) : [])])
          ask(reference!, key, view.source.shownAs, typeOfParam(view, name), required);
      }
    }
  }
  for (const [reference, owners] of widgets) {
    // A call that chooses between widgets may give each its own props.
    for (const { type, class: described } of reference.names.length === 1 ? owners : []) {
      if (described?.type === undefined) continue;
      if (owners.size === 1) contractOf(reference).result = described.type;
      const { keys, open } = reference.data;
      for (const name of described.typed) {
        const isGiven = open || keys.some(({ text }) => text === name);
        for (const key of [...(isGiven ? [name] : []), ...otherSpellings(reference, name)])
          ask(reference, key, type.name, `${described.type}[${JSON.stringify(name)}]`, false);
      }
    }
  }
  return contracts;
}

/** The keys of a call that stand for a prop as `page-size` does for `pageSize`. */
function otherSpellings({ data }: Reference, prop: string): string[] {
  return data.keys.flatMap(({ text }) =>
    text !== prop && text.includes('-') && propNameOf(text) === prop ? text : [],
  );
}

/** Declares a site's own formats. They are inherited, so that a type which the site has declared for one wins. */
export function writeFormats(names: readonly string[]): string {
  if (names.length === 0) return '';
  const formats = `Record<${names.map((name) => JSON.stringify(name)).join(' | ')}, (value: any, options?: any) => any>`;
  return `\ndeclare module "$$formats" { import "mullion"; module "mullion" { interface OwnFormats extends ${formats} {} } }`;
}

/** The declarations that every view and patched class shares. `$$` takes anything and gives anything. */
export function writeGlobals(contracts: Iterable<Contract>, { variables, globals }: Vocabulary): string {
  const lines = ['declare var $$: any;', 'type $$Context = import("mullion").Widget["context"];'];
  for (const [name, type] of SIGNATURES) lines.push(`declare const $$${name}: ${type};`);
  for (const name of [...variables.keys()].filter((each) => !globals.has(each))) {
    const inContext = `$$Context extends { ${name.slice(1)}: infer Value } ? Value : any`;
    lines.push(`declare const ${name}: ${VARIABLES[name] ?? inContext};`);
  }
  for (const name of globals.keys()) if (/^\$\w*$/.test(name)) lines.push(`declare const ${name}: any;`);
  for (const { callee, terms, result = 'any' } of contracts) {
    const members = (inherited: boolean): string =>
      Array.from(terms, ([name, { types, required }]) => {
        return `${JSON.stringify(name)}${required && !inherited ? '' : '?'}: ${types.map((type) => `(${type})`).join(' & ')};`;
      }).join(' ');
    lines.push(
      `declare function ${callee}(data: { ${members(false)} [name: string]: any } | null | undefined): any;`,
      `declare function ${callee}inherited(data: { ${members(true)} }): any;`,
      `declare function ${callee}begun(...args: any[]): ${result};`,
    );
  }
  return lines.join('\n');
}
