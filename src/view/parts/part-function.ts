import { isPlainObject } from '../../core/plain-data.js';
import { Attributes, type AttributeSource, type Attrs } from '../../html/attributes.js';
import type { Html } from '../../html/html.js';
import { isRecord, tokensOf } from '../../html/merge-attributes.js';
import { describeType, errors, expectName } from '../errors.js';
import type { PartSet } from './part-set.js';
import { isBlank, sourcesOf, type States } from './part-sources.js';

type PartArguments = [name: string, own?: AttributeSource, states?: States | null, ...given: AttributeSource[]];

/** `$part`, as a view has it. The compiler prints most calls without it. */
export interface PartFunction {
  (...element: PartArguments): Html;
  /** The same attributes as a plain object, for a tag helper or another widget. */
  merge(...element: PartArguments): Record<string, unknown>;
}

export function partFunction(parts: PartSet, attrs: Attrs): PartFunction {
  const sources = ([name, own, states, ...given]: PartArguments): AttributeSource[] => {
    expectName("A part's name", name);
    if (states && !isRecord(states))
      throw errors.MULLION_BAD_ARGUMENT(
        "A part's states",
        'an object, such as { current: true }',
        describeType(states),
      );
    return sourcesOf({ name, own, states: states || undefined, given }, parts, attrs);
  };
  const part = (...element: PartArguments): Html => attrs(...sources(element));
  part.merge = (...element: PartArguments) => toObject(sources(element));
  return part;
}

function toObject(sources: AttributeSource[]): Record<string, unknown> {
  const [own, ...others] = sources;
  if (isPlainObject(own) && others.every(isBlank)) return { ...own };
  const object: Record<string, unknown> = {};
  for (const { name, value } of Attributes.merge(sources).values()) {
    if (name !== '__proto__') object[name] = name === 'class' || name === 'style' ? simplified(name, value) : value;
  }
  return object;
}

/** Code that reads a class expects the text that it would have been given without parts. */
function simplified(name: string, value: unknown): unknown {
  const list = value as unknown[];
  if (list.length === 1) return list[0];
  return name === 'class' && list.every((item) => !item || typeof item === 'string') ? tokensOf(list).join(' ') : list;
}
