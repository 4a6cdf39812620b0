import { compileFunction } from 'node:vm';
import { MullionError } from '../../core/errors.js';
import { ignoreRejections } from '../../core/maybe-promise.js';
import { suitsAnyElement } from '../../html/global-attributes.js';
import { layerAttributes } from '../../html/layer-attributes.js';
import type { CallSite } from '../../view/compiler/vocabulary.js';
import { WrittenCode } from '../../view/compiler/widget-tags/attribute-values.js';
import type { Frame } from '../../view/rendering/frame.js';
import type { Place } from '../../view/rendering/place.js';
import type { SourcePoint } from '../../view/rendering/template-error.js';
import { propNameOf, type PropNames, type Props } from './props.js';

/** Where one name of a call goes. */
export interface Destination {
  props: string[];
  isAttribute: boolean;
}

/** It throws for a name that the widget cannot take. `names` is undefined for a widget that has no class. */
export function destinationOf(name: string, names: PropNames | undefined, isTag: boolean): Destination {
  if (names === undefined) {
    return {
      props: [...new Set([name, isTag ? propNameOf(name) : name])],
      isAttribute: isTag && suitsAnyElement(name),
    };
  }
  const prop = [name, propNameOf(name)].find((each) => names.has(each));
  if (prop !== undefined) return { props: [prop], isAttribute: false };
  if (names.takesAttributes && suitsAnyElement(name)) return { props: [], isAttribute: true };
  throw names.refuse(name);
}

/** One use of a widget, for pointing at its call. */
export interface Use {
  readonly caller: Frame;
  readonly place: Place;
}

export type Sort = (use: Use, props: Props) => Props;

const MOST_REPORTED = 100;

/** Sorts the names of one call into the widget's props, and the attributes that fall through to its `attributes`. */
export class PropSorter {
  /** Applied to the call's props before they are set. Undefined if they can be set as they are. */
  readonly first: Sort | undefined;
  /** The names that the props then have, if the template shows them. */
  readonly keys: readonly string[] | undefined;
  /** The attributes that have fallen through so far. */
  private readonly fallen = new Set<string>();

  constructor(
    private readonly names: PropNames | undefined,
    private readonly site: CallSite,
    /** Asked once for each attribute that falls through. */
    private readonly findMistake: (name: string) => MullionError | undefined,
  ) {
    const { keys, attributes } = site;
    const plan = keys && this.plan(keys);
    if (plan === undefined) {
      // A directive's object most often holds only props, so the maker sorts just the names that it does not know.
      this.first = attributes && ((use, props) => this.sort(use, props));
    } else if ([...plan].every(([name, to]) => !to.isAttribute && to.props.join() === name && !this.isCode(name))) {
      this.keys = keys;
    } else [this.first, this.keys] = this.generate(plan);
  }

  /** Sorts names that are known only now. */
  sort(use: Use, given: Props): Props {
    ignoreRejections(given);
    const props = Object.create(null) as Props;
    let fallen: Props | undefined;
    for (const name of Object.keys(given)) {
      const value = given[name];
      const destination = this.destination(use, name);
      for (const prop of destination.props) props[prop] = value instanceof WrittenCode ? value.asProp() : value;
      if (!destination.isAttribute) continue;
      (fallen ??= {})[name] = value instanceof WrittenCode ? value.asAttribute() : value;
      this.noteFallen(use, name);
    }
    if (fallen !== undefined) props.attributes = layerAttributes(props.attributes, fallen);
    return props;
  }

  /** Where the widget's failure points: at the attribute of a tag that gave a wrong prop or skin, or else at the call. */
  blame(error: unknown): SourcePoint {
    const { source, attributes } = this.site;
    if (attributes === undefined || !(error instanceof MullionError)) return this.site;
    const prop = error.code === 'MULLION_UNKNOWN_SKIN' ? 'skin' : /^The prop "(\w+)/.exec(error.message)?.[1];
    const name = [...attributes.keys()].find((each) => propNameOf(each) === prop);
    return name === undefined ? this.site : { source, at: this.offsetOf(name) };
  }

  /** Undefined if a name is unknown. That fails only when the call runs, as any other mistake in it does. */
  private plan(keys: readonly string[]): Map<string, Destination> | undefined {
    try {
      return new Map(keys.map((name) => [name, destinationOf(name, this.names, this.site.attributes !== undefined)]));
    } catch {
      return undefined;
    }
  }

  private generate(plan: Map<string, Destination>): [Sort, string[]] {
    const read = (name: string, method: string): string =>
      `props[${JSON.stringify(name)}]${this.isCode(name) ? `.${method}()` : ''}`;
    const values = new Map(
      [...plan].flatMap(([name, to]) => to.props.map((prop) => [prop, read(name, 'asProp')] as const)),
    );
    const fallen = [...plan.keys()].filter((name) => plan.get(name)!.isAttribute);
    if (fallen.length > 0) {
      const object = objectOf(fallen.map((name) => [name, read(name, 'asAttribute')]));
      values.set('attributes', values.has('attributes') ? `layer(props.attributes,${object})` : object);
    }
    const note = (use: Use): void => fallen.forEach((name) => this.noteFallen(use, name));
    // The maker sees to a promise that is a prop.
    const checks = fallen.map((name) => `if(props[${JSON.stringify(name)}] instanceof Promise)ignore(props);`).join('');
    const code = `"use strict";let isNew=true;return(use,props)=>{if(isNew){isNew=false;note(use)}${this.names ? checks : ''}return ${objectOf([...values])}}`;
    const link = compileFunction(code, ['layer', 'ignore', 'note']) as (...given: unknown[]) => Sort;
    return [link(layerAttributes, ignoreRejections, note), [...values.keys()]];
  }

  private destination({ place }: Use, name: string): Destination {
    try {
      return destinationOf(name, this.names, this.site.attributes !== undefined);
    } catch (error) {
      throw place.locate(error, { source: this.site.source, at: this.offsetOf(name) });
    }
  }

  private noteFallen({ caller }: Use, name: string): void {
    if (this.fallen.has(name) || this.fallen.size >= MOST_REPORTED) return;
    this.fallen.add(name);
    const mistake = this.findMistake(name);
    if (mistake !== undefined) caller.warn(mistake, this.offsetOf(name));
  }

  private isCode(name: string): boolean {
    return this.site.attributes?.get(name)?.isCode === true;
  }

  private offsetOf(name: string): number {
    return this.site.attributes?.get(name)?.at ?? this.site.at;
  }
}

function objectOf(entries: [name: string, code: string][]): string {
  return `{${entries.map(([name, code]) => `${JSON.stringify(name)}:${code}`).join()}}`;
}
