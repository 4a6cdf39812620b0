import type { Html } from '../../html/html.js';
import { isRecord } from '../../html/merge-attributes.js';
import { EMPTY } from '../../html/output.js';
import type { CallSite, CompiledDirective } from '../../view/compiler/vocabulary.js';
import { describeType, errors, expectData, expectName } from '../../view/errors.js';
import type { Frame } from '../../view/rendering/frame.js';
import { runBody } from '../../view/rendering/run.js';
import type { ResolvedWidget } from '../resolved-widget.js';
import { openWidget, type WidgetRun } from '../widget-run.js';
import type { Slot } from '../widget.js';
import { plainSlot, type ScopedBody, scopedSlot, SlotContent } from './filled-slots.js';

/** `slot(name, body)`, `slot(name, props, body)`, or either without its body. */
export const slot: CompiledDirective = {
  takes: ['name', 'props?', 'body?'],
  link(site) {
    // What this call has checked already. With a plain body, all that is then left is to run that.
    let checkedWidget: ResolvedWidget | undefined;
    let checkedName: unknown;
    return (frame: Frame, name: unknown, ...rest: unknown[]) => {
      const run = openWidget(frame, 'slot');
      const { slots, place, resolved } = run;
      if (resolved === checkedWidget && name === checkedName && run.lists === undefined && !slots[name as string]) {
        slots[name as string] = place.hold(runBody(frame, place.part(), rest[0]));
        return;
      }
      expectName("A slot's name", name);
      checkAndFill(run, frame, site, name, rest);
      if (site.body === 'plain' && rest.length === 1 && run.lists === undefined)
        [checkedWidget, checkedName] = [resolved, name];
    };
  },
};

function checkAndFill(run: WidgetRun, frame: Frame, site: CallSite, name: string, rest: unknown[]): void {
  const { slotRules, contentWatch } = run.resolved;
  const mistake = slotRules.mistakeInName(name);
  // Where the widget prints the slot, it is only the declaration that is incomplete.
  if (mistake !== undefined && !contentWatch.printsSlot(name)) throw mistake;
  if (mistake !== undefined) frame.warn(mistake, site.at);
  contentWatch.noteSlot(name, frame, site.at);

  const hasProps = isProps(rest[0]) || (rest.length > 1 && rest[0] == null);
  const body = rest[Number(hasProps)];
  if (!hasProps && rest.length > 1) {
    frame.warn(errors.MULLION_BAD_ARGUMENT("A slot's props", 'an object', describeType(rest[0])), site.at);
  }
  const { slots } = run;
  const isRepeat = slots[name] !== undefined;
  if (isRepeat) slotRules.checkRepeat(name, hasProps);

  const scoped = scopedBody(frame, site, body);
  const isFilled = hasProps || rest.length === 0;
  // An object puts names that are numbers first.
  if (!hasProps && !isRepeat && scoped === undefined && run.lists === undefined && !startsWithDigit(name))
    slots[name] = contentOf(run, frame, site, body) ?? (isFilled ? EMPTY : undefined);
  else {
    const props = hasProps ? rest[0] : undefined;
    expectData("A slot's props", props);
    run.slotLists.add(name, fill(run, name, frame, site, props ?? {}, scoped, body, isFilled));
  }
}

function fill(
  run: WidgetRun,
  name: string,
  frame: Frame,
  site: CallSite,
  props: Slot['props'],
  scoped: ScopedBody | undefined,
  body: unknown,
  isFilled: boolean,
): Slot | undefined {
  if (scoped !== undefined) {
    // As a plain slot does, so that what follows has the same ids with either.
    run.place.part();
    return scopedSlot(props, scoped, (args) => runScoped(run, name, scoped, args));
  }
  const content = contentOf(run, frame, site, body) ?? (isFilled ? EMPTY : undefined);
  return content && plainSlot(props, content);
}

/** Undefined where there is nothing, or only another widget's unfilled slot, so that the default shows. */
function contentOf(run: WidgetRun, frame: Frame, site: CallSite, body: unknown): Html | undefined {
  const content = run.place.hold(runBody(frame, run.place.part(), body));
  return body == null || body === EMPTY || (site.body === 'forwarding' && content.isEmpty) ? undefined : content;
}

function scopedBody(frame: Frame, { at, body: kind }: CallSite, body: unknown): ScopedBody | undefined {
  if (typeof body === 'function') return body.length > 0 || kind === 'scoped' ? { frame, body, at } : undefined;
  return body instanceof SlotContent ? body.scoped : undefined;
}

function runScoped(run: WidgetRun, name: string, { frame, body, at }: ScopedBody, args: unknown[]): Html {
  const place = run.inside.deeper(run.resolved.type, run.resolved.site);
  const { tracer } = place.render;
  tracer?.beginBody(place, 'slot', name, frame.view);
  try {
    const markup = runBody(frame, place, body, args);
    tracer?.end(place, markup);
    return place.hold(markup);
  } catch (error) {
    throw frame.locate(error, frame.view.template.offsetOf(error) ?? at, place);
  }
}

/** Anything else that is an object prints as its own text. */
function isProps(value: unknown): boolean {
  return typeof value === 'object' && isRecord(value) && (value.toString ?? PLAIN_TEXT) === PLAIN_TEXT;
}

const PLAIN_TEXT: unknown = Reflect.get(Object.prototype, 'toString');

function startsWithDigit(name: string): boolean {
  return name.charCodeAt(0) <= 57;
}
