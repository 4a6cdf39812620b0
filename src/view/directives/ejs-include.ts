import { awaitedLater, ignoreRejections } from '../../core/maybe-promise.js';
import { merge } from '../../core/plain-data.js';
import type { Html } from '../../html/html.js';
import { errors } from '../compiler/ejs/errors.js';
import type { CallSite, CompiledDirective } from '../compiler/vocabulary.js';
import { expectName } from '../errors.js';
import { findFromEjs } from '../files/ejs-names.js';
import { type Data, Frame } from '../rendering/frame.js';
import { printView, runView, whenJoined } from '../rendering/run.js';
import { fits, type Found, needsOnly } from './include.js';

/** EJS's `include`, or ejs-mate's `partial`. It gives a string, unless a raw output prints it as it is. */
export function ejsInclude(directive: 'include' | 'partial'): CompiledDirective {
  return {
    takes: ['name', 'data?'],
    link(site) {
      const frameFor = framesOf(directive, site);
      return (caller: Frame, name: string, data: unknown) => {
        const frame = frameFor(caller, name, data);
        if (site.isRaw) {
          const markup = site.isPrinted ? printView(frame) : runView(frame);
          return markup && caller.here.hold(markup);
        }
        const markup = caller.here.hold(runView(frame));
        if (site.usage !== 'statement') return asString(markup, frame);
        // One that prints nothing is there for what it assigns.
        if (markup.waiting !== null || !markup.isEmpty)
          caller.warn(errors.MULLION_EJS_INCLUDE_DROPPED(directive), site.at);
        return markup.waiting ?? undefined;
      };
    },
  };
}

function asString(markup: Html, { place }: Frame): string | Promise<string> {
  return markup.waiting === null ? markup.toString() : awaitedLater(whenJoined(markup, place).then(String));
}

function framesOf(directive: string, site: CallSite): (caller: Frame, name: string, data: unknown) => Frame {
  let found: Found | undefined;
  let isSelfContained: boolean | undefined;
  return (caller, name, given) => {
    const { render, scope } = caller;
    // A name that starts with "@" may be defined anew.
    if (found === undefined || !fits(found, name, caller) || name[0] === '@') {
      expectName("A view's name", name);
      const { searchPath } = render;
      const { module } = scope;
      const view = findFromEjs(name, { directive, caller: caller.view, within: site.within }, searchPath, module);
      found = { name, caller: caller.view, searchPath, module, view };
      isSelfContained = undefined;
    }
    const { view } = found;
    isSelfContained ??= needsOnly(view, site);
    const data = typeof given === 'object' ? (given as Data | null) : undefined;
    ignoreRejections(data);
    const all = isSelfContained ? (data ?? {}) : merge(caller.data, data);
    return new Frame(view, all, scope, caller.here.nest(view, site));
  };
}
