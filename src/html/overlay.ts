import { isThenable } from '../core/maybe-promise.js';
import { attributeText } from './escapers/markup.js';
import { type AttributeMap, isRecord, mergeAttribute, tokensOf } from './merge-attributes.js';

/** The classes that `{ name: false }` takes away. */
export function switchedOff(item: unknown): string[] {
  if (!isRecord(item)) return [];
  return tokensOf(Object.keys(item).filter((name) => item[name] === false || item[name] === null));
}

/** Attributes that merge as those of `$attrs` do, and can also take away the classes that came before them. */
export class Overlay {
  /** Flat, as they were given. */
  readonly attributes: AttributeMap = new Map();
  private readonly dropsAll: boolean;
  private readonly dropped: readonly string[];

  constructor(source: Record<string, unknown>) {
    for (const name of Object.keys(source)) mergeAttribute(this.attributes, name, source[name]);
    this.dropsAll = source.class === null;
    this.dropped = [source.class].flat(Infinity).flatMap(switchedOff);
  }

  get dropsClasses(): boolean {
    return this.dropsAll || this.dropped.length > 0;
  }

  mergeInto(merged: AttributeMap): void {
    const earlier = this.dropsClasses ? merged.get('class') : undefined;
    if (earlier !== undefined) {
      const kept = this.dropsAll ? [] : (earlier.value as unknown[]).map((item) => this.keep(item));
      merged.set('class', { name: 'class', value: kept });
    }
    for (const { name, value } of this.attributes.values()) mergeAttribute(merged, name, value);
  }

  private keep(item: unknown): unknown {
    if (isThenable(item)) return item.then((known) => this.keep(known));
    return tokensOf([item], attributeText)
      .filter((token) => !this.dropped.includes(token))
      .join(' ');
  }
}
