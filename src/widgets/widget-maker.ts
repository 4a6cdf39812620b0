import { compileFunction } from 'node:vm';
import { ignoreRejections } from '../core/maybe-promise.js';
import { ClasslessWidget } from './classless-widget.js';
import type { MergedProps } from './props/merged-props.js';
import { PropChecker } from './props/prop-checker.js';
import type { PropSorter, Use } from './props/prop-sorter.js';
import type { PropNames, Props } from './props/props.js';
import { PLACEMENT, type Placement, sealedPlacements, Widget, type WidgetClass } from './widget.js';

/** The record of a widget that is being made. */
export interface Unmade extends Placement, Use {
  self: Widget;
  props: object;
  hasOwnRun: boolean;
  readonly resolved: { readonly sorter: PropSorter };
  /** Sets the site's and the theme's props, and the skin's. */
  applyTheme(props: Props | undefined): void;
  /** Lays the call's `parts` over the theme's. */
  addParts(parts: unknown): void;
  registerAssets(): void;
}

/** Makes a widget, sets its props, and returns what its `init` does. */
export type Make = (run: Unmade, props: Props | undefined) => unknown;

/** What is known of a call before it runs. */
export interface CallShape {
  /** The props' names, if the template writes them out. The props are then an object that nobody else has. */
  keys: readonly string[] | undefined;
  isThemed: boolean;
}

/** A program may make up templates, and with them endless lists of props. */
const MOST_SHAPES = 500;

// A promise among the props may be used late, or never.
const IGNORE_REJECTION = 'if(typeof value==="object"&&value instanceof Promise)value.catch(()=>{});';

const read = (name: string): string => `value=props[${JSON.stringify(name)}];${IGNORE_REJECTION}`;

/**
 * Makes the widgets of one type. It generates code for that, since code which all types shared would see every shape of
 * object, and V8 then takes several times as long over each store and call.
 */
export class WidgetMaker {
  private readonly generated = new Map<string, unknown>();
  private readonly checker: PropChecker | undefined;
  private assigner: ((run: Unmade, props: Props) => void) | undefined;

  constructor(
    private readonly Class: WidgetClass | undefined,
    /** Undefined for a widget that has no class, and so takes any prop. */
    private readonly names: PropNames | undefined,
    private readonly merged: MergedProps,
    private readonly hasAssets: boolean,
  ) {
    this.checker = PropChecker.of(Class);
  }

  forCall(shape: CallShape): Make {
    return this.generate(`
      const widget=run.self=new Class();
      ${this.names?.isSealed ? 'sealedPlacements.set(widget,run);' : 'widget[PLACEMENT]=run;'}
      ${this.settingProps(shape)}
      ${(shape.keys?.includes('parts') ?? true) ? 'if(props?.parts!=null)run.addParts(props.parts);' : ''}
      ${this.hasAssets ? 'run.registerAssets();' : ''}
      value=${this.callingInit(shape)};
      run.hasOwnRun=widget.run!==Widget.prototype.run;
      return value;`);
  }

  /** Copies props whose names are known only now. */
  assign(run: Unmade, props: Props): void {
    if (this.names === undefined) return assignAny(run, props, this.merged);
    this.assigner ??= this.generate(`
      const widget=run.self;
      let others;
      for(const key in props)switch(key){
        ${[...new Set([...this.names.all, ...(this.names.takesAttributes ? ['attributes'] : [])])].map((name) => `case ${JSON.stringify(name)}:${this.copy(name)}break;`).join('')}
        case "skin":${this.names.takesParts ? 'case "parts":' : ''}break;
        default:(others??=Object.create(null))[key]=props[key];
      }
      if(others!==undefined)maker.assign(run,run.resolved.sorter.sort(run,others));`);
    this.assigner(run, props);
  }

  private settingProps({ keys, isThemed }: CallShape): string {
    const { names } = this;
    if (names === undefined && keys !== undefined && !isThemed) {
      const id = keys.includes('id') ? 'if(props.id!==undefined)widget.id=props.id;' : '';
      return `run.props=props??{};${keys.map(read).join('')}${id}`;
    }
    const start = `run.props=${names === undefined ? '{}' : 'widget'};${isThemed ? 'run.applyTheme(props);' : ''}`;
    if (names === undefined || keys === undefined) return `${start}if(props!=null)maker.assign(run,props);`;
    return start + keys.map((key) => (names.isEngines(key) ? '' : this.copy(key))).join('');
  }

  /** Only the props that the call or a theme may have set are checked. */
  private callingInit({ keys, isThemed }: CallShape): string {
    const checked = [...(this.checker?.kinds.keys() ?? [])].filter(
      (name) => isThemed || (keys?.includes(name) ?? true),
    );
    const tests = checked.map((name) => `checker.fits(${JSON.stringify(name)},widget.${name})`);
    return tests.length === 0 ? 'widget.init()' : `${tests.join('&&')}?widget.init():checker.initAnyway(widget)`;
  }

  /** A prop that is undefined leaves the default in place. */
  private copy(name: string): string {
    const key = JSON.stringify(name);
    const value = this.merged.of(name) === undefined ? 'value' : `merged.of(${key})(widget[${key}],value)`;
    return `${read(name)}if(value!==undefined)widget[${key}]=${value};`;
  }

  private generate(statements: string): Make {
    if (!this.generated.has(statements)) {
      if (this.generated.size >= MOST_SHAPES) this.generated.clear();
      const known = {
        Class: this.Class ?? ClasslessWidget,
        merged: this.merged,
        checker: this.checker,
        maker: this,
        Widget,
        PLACEMENT,
        sealedPlacements,
      };
      // Constants, unlike parameters, are built into the optimised code.
      const code = `"use strict";const{${Object.keys(known).join()}}=known;return(run,props)=>{let value;${statements}}`;
      this.generated.set(statements, (compileFunction(code, ['known']) as (known: object) => unknown)(known));
    }
    return this.generated.get(statements) as Make;
  }
}

function assignAny(run: Unmade, props: Props, merged: MergedProps): void {
  ignoreRejections(props);
  const own = run.props as Props;
  for (const name of Object.keys(props)) {
    const value = props[name];
    if (name === '__proto__' || (value === undefined && name in own)) continue;
    const merge = merged.of(name);
    own[name] = merge === undefined ? value : merge(own[name], value);
  }
  if (own.id !== undefined) run.self.id = own.id as string;
}
