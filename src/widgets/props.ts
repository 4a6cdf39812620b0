import { compileFunction } from 'node:vm';
import { suggest } from '../core/suggest.js';
import { errors } from './errors.js';
import { Widget, type WidgetClass } from './widget.js';

export type Props = Record<string, unknown>;

const RESERVED = [...Object.getOwnPropertyNames(Widget.prototype), 'skin'];

export type Assign = (widget: Widget, props: Props) => void;

// A promise among the props may be used late, or never.
const IGNORE_REJECTION = 'if(typeof value==="object"&&value instanceof Promise)value.catch(()=>{});';

/**
 * The props of one class: its public fields and its setters. It generates code for the class, since a loop that all
 * classes shared would see every shape of object, and V8 makes such stores several times slower.
 */
export class PropSetter {
  private readonly names: string[];
  /** Copies props onto a widget. One that is undefined leaves the default in place. */
  readonly assign: Assign;
  private readonly byKeys = new Map<string, Assign>();

  constructor(
    private readonly widgetName: string,
    Class: WidgetClass,
  ) {
    const fields = Object.keys(new Class());
    const members = inheritedMembers(Class);
    const hiding = [...fields, ...members.map(([name]) => name).filter((name) => !OVERRIDABLE.includes(name))];
    const hidden = hiding.find((name) => RESERVED.includes(name));
    if (hidden !== undefined) throw errors.MULLION_RESERVED_FIELD(widgetName, hidden);
    this.names = [...new Set([...fields, ...members.filter(([, { set }]) => set).map(([name]) => name), 'id'])];

    const cases = this.names.map((name) => `case ${JSON.stringify(name)}:${copy(name)}break;`).join('');
    this.assign = this.generate(`for(const key in props)switch(key){${cases}case "skin":break;default:refuse(key)}`);
  }

  /** As `assign`, for props whose names a template has written out. Those are checked here, once. */
  assignerFor(keys: readonly string[]): Assign {
    if (!keys.every((key) => key === 'skin' || this.names.includes(key))) return this.assign;
    const code = keys.map((key) => (key === 'skin' ? '' : copy(key))).join('');
    if (!this.byKeys.has(code)) this.byKeys.set(code, this.generate(code));
    return this.byKeys.get(code)!;
  }

  check(name: string): void {
    if (name !== 'skin' && !this.names.includes(name))
      throw errors.MULLION_UNKNOWN_PROP(this.widgetName, name, suggest(name, this.names));
  }

  private generate(statements: string): Assign {
    const link = compileFunction(`"use strict";return (widget,props)=>{let value;${statements}}`, ['refuse']);
    return (link as (refuse: unknown) => Assign)((name: string) => this.check(name));
  }
}

function copy(name: string): string {
  const key = JSON.stringify(name);
  return `if((value=props[${key}])!==undefined)widget[${key}]=value;${IGNORE_REJECTION}`;
}

const OVERRIDABLE = ['constructor', 'init', 'run', 'render', 'renderInCaller'];

/** What a class and its ancestors below `Widget` put on their prototypes. */
function inheritedMembers(Class: WidgetClass): [string, { set?: unknown }][] {
  if (Class === Widget) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(Class.prototype));
  return [...own, ...inheritedMembers(Object.getPrototypeOf(Class) as WidgetClass)];
}
