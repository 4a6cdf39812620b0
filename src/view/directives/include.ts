import { ignoreRejections } from '../../core/maybe-promise.js';
import { merge } from '../../core/plain-data.js';
import type { CallSite, CompiledDirective } from '../compiler/vocabulary.js';
import { expectData, expectName } from '../errors.js';
import type { SearchPath } from '../files/search-path.js';
import type { ViewModule } from '../files/view-module.js';
import type { View } from '../files/view.js';
import { type Data, Frame } from '../rendering/frame.js';
import type { Place } from '../rendering/place.js';
import { printView, runView, whenJoined } from '../rendering/run.js';

/** The frame of a view that a template includes in a place. It sees the template's data too. */
export function includedFrame(
  caller: Frame,
  place: Place,
  site: CallSite,
  name: string,
  data: unknown,
  scope = caller.scope,
): Frame {
  expectName("A view's name", name);
  expectData("A view's data", data);
  ignoreRejections(data);
  const view =
    name === '@parent' ? caller.view.parent : caller.render.searchPath.find(name, caller.view.folder, scope.module);
  return new Frame(view, merge(caller.data, data), scope, place.nest(view, site));
}

/** What one call found last time. */
export interface Found {
  name: string;
  caller: View;
  searchPath: SearchPath;
  module: ViewModule;
  view: View;
}

/** Whether a view reads nothing but what a call passes, and so needs no merged data. Undefined if it is yet to run. */
export function needsOnly({ template }: View, { keys }: CallSite): boolean | undefined {
  if (template.inline === undefined) return undefined;
  return keys !== undefined && (template.compiled.dataNames?.every((each) => keys.includes(each)) ?? false);
}

function selfContained(name: string, caller: Frame, view: View, site: CallSite): Found | undefined {
  // A name that starts with "@" may be defined anew.
  if (name.startsWith('@') || !needsOnly(view, site)) return undefined;
  return { name, caller: caller.view, searchPath: caller.render.searchPath, module: caller.scope.module, view };
}

export function fits(known: Found, name: string, { view, render, scope }: Frame): boolean {
  return (
    known.name === name &&
    known.caller === view &&
    known.searchPath === render.searchPath &&
    known.module === scope.module
  );
}

export const include: CompiledDirective = {
  takes: ['name', 'data?'],
  prints: true,
  link(site) {
    let known: Found | undefined;
    return (caller: Frame, name: string, data: Data | undefined) => {
      const { here } = caller;
      let frame: Frame;
      if (known !== undefined && fits(known, name, caller)) {
        ignoreRejections(data);
        frame = new Frame(known.view, data ?? {}, caller.scope, here.nest(known.view, site));
      } else {
        frame = includedFrame(caller, here, site, name, data);
        if (site.keys !== undefined) known = selfContained(name, caller, frame.view, site);
      }
      const markup = site.isPrinted ? printView(frame) : runView(frame);
      return markup && here.hold(markup);
    };
  },
};

export const includeAsync: CompiledDirective = {
  takes: ['name', 'data?'],
  prints: true,
  link: (site) => (caller: Frame, name: string, data: unknown) => {
    const frame = includedFrame(caller, caller.here, site, name, data);
    return whenJoined(runView(frame), frame.place);
  },
};
