import { errors } from '../../core/errors.js';
import { copyData, findUnstorable } from '../../core/plain-data.js';
import { isRecord } from '../../html/merge-attributes.js';

export type Settings = Readonly<Record<string, unknown>>;

export const NO_SETTINGS: Settings = Object.freeze({});

/** Objects merge key by key, and any other value replaces the earlier one. Every page shares the result, so it is frozen. */
export function mergeSettings(...layers: (Settings | undefined)[]): Settings {
  return copyData(layers.reduce<Settings>(mergeTwo, NO_SETTINGS), Object.freeze);
}

function mergeTwo(base: Settings, added: Settings = {}): Settings {
  const merged = new Map(Object.entries(base));
  for (const [key, value] of Object.entries(added)) {
    const earlier = merged.get(key);
    if (value !== undefined) merged.set(key, isRecord(earlier) && isRecord(value) ? mergeTwo(earlier, value) : value);
  }
  return Object.fromEntries(merged);
}

/** The `themeSettings` option. It is plain data, as a theme.json is, so that it can be frozen and fingerprinted. */
export function readThemeSettings(option: unknown = {}): ReadonlyMap<string, Settings> {
  const example = "such as { night: { accent: 'teal' } }.";
  if (!isRecord(option)) throw errors.MULLION_BAD_OPTION('themeSettings', `must be an object, ${example}`);
  const entries = Object.entries(option).map(([name, settings]): [string, Settings] => {
    if (!isRecord(settings))
      throw errors.MULLION_BAD_OPTION(
        `themeSettings.${name}`,
        `must be the object of one theme's settings, ${example}`,
      );
    const problem = findUnstorable(settings, name);
    if (problem === undefined) return [name, copyData(settings)];
    throw errors.MULLION_BAD_OPTION('themeSettings', `may hold only what JSON can, but ${problem}.`);
  });
  return new Map(entries);
}
