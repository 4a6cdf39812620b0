import type { MullionError } from '../../core/errors.js';
import { camelCase } from '../../core/names.js';
import { isPlainObject } from '../../core/plain-data.js';
import { suggest } from '../../core/suggest.js';
import { errors } from '../errors.js';
import { Widget, type WidgetClass } from '../widget.js';

export type Props = Record<string, unknown>;

/** A class may have its own use for the name of any other member of `Widget`. */
const RESERVED = 'constructor id page context content slots init run render renderInCaller skin'.split(' ');

/** The prop that an attribute may stand for: `page-size` gives `pageSize`. */
export function propNameOf(attribute: string): string {
  return /[:@]/.test(attribute) ? attribute : camelCase(attribute);
}

/** The props of one class: its public fields and its setters. */
export class PropNames {
  readonly all: readonly string[];
  /** Whether its constructor keeps properties from being added. */
  readonly isSealed: boolean;
  /** Whether a view that reads a member could run some of the class's code. */
  readonly hasGetters: boolean;
  /** Whether `attributes` is a prop for attributes. It is, declared or not, unless the class has another use for the name. */
  readonly takesAttributes: boolean;
  /** Whether `parts` is the prop that sets the widget's parts. It is, unless the class has a member of that name. */
  readonly takesParts: boolean;

  constructor(
    private readonly widgetName: string,
    Class: WidgetClass,
  ) {
    const sample = new Class();
    const fields = Object.keys(sample);
    const members = inheritedMembers(Class);
    const hiding = [...fields, ...members.map(([name]) => name).filter((name) => !OVERRIDABLE.includes(name))];
    const hidden = hiding.find((name) => RESERVED.includes(name));
    if (hidden !== undefined) throw errors.MULLION_RESERVED_FIELD(widgetName, hidden);
    this.all = [...new Set([...fields, ...members.filter(([, { set }]) => set).map(([name]) => name), 'id'])];
    this.hasGetters = members.some(([, { get }]) => get);
    this.takesParts = !('parts' in sample);
    this.isSealed = !Object.isExtensible(sample);
    const own = Object.getOwnPropertyDescriptor(sample, 'attributes')?.value as unknown;
    this.takesAttributes =
      'attributes' in sample ? this.all.includes('attributes') && (own == null || isPlainObject(own)) : !this.isSealed;
  }

  has(name: string): boolean {
    return this.isEngines(name) || this.all.includes(name) || (name === 'attributes' && this.takesAttributes);
  }

  /** Whether a prop is for the engine, and so is never set on the widget. */
  isEngines(name: string): boolean {
    return name === 'skin' || (name === 'parts' && this.takesParts);
  }

  check(name: string): void {
    if (!this.has(name)) throw this.refuse(name);
  }

  refuse(name: string): MullionError {
    return errors.MULLION_UNKNOWN_PROP(this.widgetName, name, suggest(propNameOf(name), this.all));
  }
}

const OVERRIDABLE = ['constructor', 'init', 'run', 'render', 'renderInCaller'];

/** What a class and its ancestors below `Widget` put on their prototypes. */
function inheritedMembers(Class: WidgetClass): [string, { get?: unknown; set?: unknown }][] {
  if (Class === Widget) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(Class.prototype));
  return [...own, ...inheritedMembers(Object.getPrototypeOf(Class) as WidgetClass)];
}
