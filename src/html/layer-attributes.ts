import { isPlainObject } from '../core/plain-data.js';
import { Attributes } from './attributes.js';
import { addsNothing, isRecord, isTokenList, nestedName, tokensOf } from './merge-attributes.js';
import { switchedOff } from './overlay.js';

type Values = Record<string, unknown>;

/** Whether a prop or an option is named as one that holds attributes. */
export function holdsAttributes(name: string): boolean {
  return name === 'attributes' || name.endsWith('Attributes');
}

/**
 * Lays one object of attributes over another, and returns an object that a widget can still read and change. Classes,
 * styles and token lists join, and `null` removes. A value that is no object of attributes replaces the earlier one.
 */
export function layerAttributes(earlier: unknown, later: unknown): unknown {
  if (later === undefined) return earlier;
  const below = earlier instanceof Attributes ? earlier.toObject() : earlier;
  if (!isPlainObject(below) || Object.keys(below).length === 0) return later;
  if (later instanceof Attributes) return later.with(layer(below, later.toObject()));
  return isPlainObject(later) ? layer(below, later) : later;
}

/** As `layerAttributes`, for code that adds its own attributes and needs a plain object back. */
export function joinAttributes(...layers: unknown[]): Values {
  const objects = layers.map((each) => (each instanceof Attributes ? each.toObject() : each));
  return objects.filter(isRecord).reduce(layer, {});
}

function layer(earlier: Values, later: Values): Values {
  const merged = new Map(Object.entries(earlier));
  for (const [name, value] of Object.entries(later)) {
    if (value === undefined) continue;
    const key = name.toLowerCase();
    if (isGroup(name, value)) merged.set(name, layerGroup(merged, name, value));
    // The options of a list of checkboxes hold `inputAttributes` among their attributes.
    else if (holdsAttributes(name)) merged.set(name, layerAttributes(merged.get(name), value));
    else merged.set(name, join(key, take(merged, key, name), value));
  }
  return Object.fromEntries(merged);
}

function layerGroup(merged: Map<string, unknown>, name: string, group: Values): Values {
  const entries = Object.entries(group).flatMap(([part, item]): [string, unknown][] => {
    const key = nestedName(name, part);
    return item === undefined ? [] : [[part, join(key, take(merged, key), item)]];
  });
  const rest = merged.get(name);
  return { ...(isRecord(rest) ? rest : undefined), ...Object.fromEntries(entries) };
}

function isGroup(name: string, value: unknown): value is Values {
  return (name === 'data' || name === 'aria') && isRecord(value);
}

/** Removes an attribute however it is spelt, and returns its value. Under the name `kept`, it keeps its position. */
function take(merged: Map<string, unknown>, key: string, kept?: string): unknown {
  let found: unknown;
  for (const [name, value] of merged) {
    if (name.toLowerCase() === key) {
      found = value;
      if (name !== kept) merged.delete(name);
    } else if (isGroup(name, value)) {
      const part = Object.keys(value).find((each) => nestedName(name, each) === key);
      if (part === undefined) continue;
      const { [part]: item, ...rest } = value;
      found = item;
      merged.set(name, rest);
    }
  }
  return found;
}

function join(key: string, earlier: unknown, later: unknown): unknown {
  if (!earlier || later === null) return later;
  if (addsNothing(key, later)) return earlier;
  if (key === 'style') return layerStyles(earlier, later);
  if (key !== 'class' && !(isTokenList(key) && later)) return later;
  const all = [earlier, later].flat(Infinity);
  // Markup and promises can only be joined when they are printed.
  if (!all.every((item) => !item || typeof item === 'string' || isPlainObject(item))) return all;
  const off = new Set([later].flat(Infinity).flatMap(switchedOff));
  return [...new Set([...tokensOf([earlier]).filter((token) => !off.has(token)), ...tokensOf([later])])].join(' ');
}

function layerStyles(earlier: unknown, later: unknown): unknown {
  if (typeof earlier === 'string' && typeof later === 'string') return `${earlier.replace(/;\s*$/, '')}; ${later}`;
  if (!isPlainObject(earlier) || !isPlainObject(later)) return [earlier, later].flat();
  const given = Object.entries(later).filter(([, value]) => value !== undefined);
  // Moved to the end, so that a property still overrides a shorthand that came between.
  return Object.fromEntries([...Object.entries(earlier).filter(([name]) => later[name] === undefined), ...given]);
}
