import { compileFunction } from 'node:vm';
import { suggest } from '../core/suggest.js';
import { errors } from './errors.js';
import { Widget, type WidgetClass } from './widget.js';

export type Props = Record<string, unknown>;

const RESERVED = [...Object.getOwnPropertyNames(Widget.prototype), 'skin'];

// A promise among the props may be used late, or never.
const EXPECT_FAILURE = 'if(typeof value==="object"&&value instanceof Promise)value.catch(()=>{})';

/** The props of one class: its public fields and its setters. */
export class PropSetter {
  private readonly names: string[];
  /** Copies props onto a widget. One that is undefined leaves the default in place. */
  readonly assign: (widget: Widget, props: Props) => void;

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

    // Code of its own for each class keeps every store monomorphic, where one shared loop would see every class.
    const cases = this.names.map((name) => {
      const key = JSON.stringify(name);
      return `case ${key}:if((value=props[${key}])!==undefined)widget[${key}]=value;break;`;
    });
    const body = `return (widget,props)=>{let value;for(const key in props){switch(key){${cases.join('')}case "skin":break;default:refuse(key)}${EXPECT_FAILURE}}}`;
    this.assign = (compileFunction(`"use strict";${body}`, ['refuse']) as (refuse: unknown) => PropSetter['assign'])(
      (name: string) => this.check(name),
    );
  }

  check(name: string): void {
    if (name !== 'skin' && !this.names.includes(name))
      throw errors.MULLION_UNKNOWN_PROP(this.widgetName, name, suggest(name, this.names));
  }
}

const OVERRIDABLE = ['constructor', 'init', 'run', 'render', 'renderInCaller'];

/** What a class and its ancestors below `Widget` put on their prototypes. */
function inheritedMembers(Class: WidgetClass): [string, { set?: unknown }][] {
  if (Class === Widget) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(Class.prototype));
  return [...own, ...inheritedMembers(Object.getPrototypeOf(Class) as WidgetClass)];
}
