import type { Options } from 'prettier';
import { causedBy } from '../../core/errors.js';
import { errors } from './errors.js';
import type { Prettier } from './load-prettier.js';

/** Prettier's options that bear on a template. */
const NAMES = [
  'printWidth',
  'tabWidth',
  'useTabs',
  'endOfLine',
  'semi',
  'singleQuote',
  'quoteProps',
  'trailingComma',
  'bracketSpacing',
  'arrowParens',
  'objectWrap',
  'experimentalTernaries',
  'experimentalOperatorPosition',
] as const;

/** As Prettier's own, except that a file keeps its line endings. */
export const DEFAULT_STYLE = { printWidth: 80, tabWidth: 2, useTabs: false, endOfLine: 'auto' } as const;

export type Style = Options & Required<Pick<Options, keyof typeof DEFAULT_STYLE>>;

export function styleFrom(options: Options): Style {
  const given = NAMES.filter((name) => options[name] !== undefined).map((name) => [name, options[name]] as const);
  return { ...DEFAULT_STYLE, ...Object.fromEntries(given) };
}

/** The options that Prettier's configuration and `.editorconfig` give a file. `defaults` count only if there is neither. */
export async function readStyle(prettier: Prettier, file: string, defaults: Options = {}): Promise<Style> {
  try {
    const style = styleFrom((await prettier.resolveConfig(file, { editorconfig: true })) ?? defaults);
    // Prettier checks its options only when it formats.
    await prettier.format('', { ...style, parser: 'babel' });
    return style;
  } catch (error) {
    throw causedBy(errors.MULLION_BAD_PRETTIER_CONFIG((error as Error).message), error);
  }
}

/** One level of indentation. */
export function indentUnit({ useTabs, tabWidth }: Style): string {
  return useTabs ? '\t' : ' '.repeat(tabWidth);
}
