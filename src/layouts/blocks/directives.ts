import { checkKeys } from '../../core/configure.js';
import { awaitedLater } from '../../core/maybe-promise.js';
import { toText } from '../../html/escape-text.js';
import { Html, whenComplete, withHole } from '../../html/html.js';
import { toHtml } from '../../html/output.js';
import type { Call, OwnDirective } from '../../view/directives/call.js';
import { describeType, errors as viewErrors, expectData, expectName } from '../../view/errors.js';
import { runBody } from '../../view/rendering/run.js';
import { errors } from '../errors.js';
import { addToBlock } from './block.js';
import { Default, type Fill, ParentHole, type Print, usesOf } from './fills.js';
import { noteFill } from './lost-fills.js';
import { blockValue, bodies, type Body, bodyRound, printBlock } from './print.js';

function give(call: Call, name: string, content: unknown, kind: Pick<Fill, 'how' | 'line'>, key?: string): Html {
  const { frame, place, site } = call;
  const { how, line } = kind;
  const inside = place.part();
  const body: Body = { name, how, read: undefined };
  bodies.set(inside, body);
  const markup = place.hold(runBody(frame, inside, content));
  const holdsEarlier = body.read !== undefined;
  const fill = { how, line, markup, level: place.layoutLevel, key, uses: usesOf(place), holdsEarlier };
  addToBlock(place, name, fill);
  noteFill(place, name, { frame, at: site.at }, fill, body.read);
  return markup;
}

function printOf({ frame, place, site }: Call, name: string, isRaw: boolean | undefined): Print {
  const isText = frame.view.template.syntax === 'txt';
  return { name, site: `${site.source.shownAs}:${site.at}`, uses: usesOf(place), isText, isRaw };
}

/** Adds to a block as ejs-mate does. */
export function addLine(call: Call, name: string, how: Exclude<Fill['how'], 'fill'>, content: unknown): void {
  const line = content instanceof Html || typeof content === 'function' ? 'markup' : 'text';
  give(call, name, line === 'text' ? toHtml(content, call.frame, toText) : content, { how, line });
}

/** What has been given to a block so far, with ejs-mate's strings as they are. */
export function blockAsString(call: Call, name: string): string {
  return blockValue(call.place, printOf(call, name, true), new Default(() => '')).toString();
}

function run(call: Call, name: string, body: unknown, isInText: boolean): Html | '' {
  expectName("A block's name", name);
  const { place, site } = call;
  if (site.usage === 'statement') {
    if (body === undefined) throw errors.MULLION_BLOCK_WITHOUT_BODY(name);
    return give(call, name, body, { how: 'fill' });
  }
  const print = printOf(call, name, site.isRaw);
  const fallback = new Default(() => (body == null ? '' : call.capture(body)));
  if (site.usage === 'value') return blockValue(place, print, fallback);
  return printBlock(place, print, fallback, isInText, site);
}

export const block: OwnDirective = {
  takes: ['name', 'body?'],
  run: (call, name: string, body: unknown) => run(call, name, body, call.site.isPrinted),
};

export const blockAsync: OwnDirective = {
  takes: ['name', 'body?'],
  run(call, name: string, body: unknown) {
    const markup = run(call, name, body, call.site.isPrinted);
    return awaitedLater(Promise.resolve(markup && whenComplete(markup)));
  },
};

function adding(how: 'append' | 'prepend'): OwnDirective {
  return {
    takes: ['name', 'body', 'options?'],
    givesWay: true,
    run(call, name: string, body: unknown, options: unknown) {
      expectName("A block's name", name);
      expectData(`The options of ${how}Block`, options);
      checkKeys(options ?? {}, ['key']);
      const key = options?.key ?? undefined;
      if (key !== undefined && typeof key !== 'string' && typeof key !== 'number')
        throw viewErrors.MULLION_BAD_ARGUMENT('A key', 'a string or a number', describeType(key));
      give(call, name, body, { how }, key?.toString());
    },
  };
}

export const appendBlock = adding('append');
export const prependBlock = adding('prepend');

export const parentBlock: OwnDirective = {
  takes: [],
  prints: true,
  givesWay: true,
  run({ place }) {
    if (bodyRound(place)?.how !== 'fill') throw errors.MULLION_MISPLACED_PARENT_BLOCK('stand outside a fill');
    return withHole(new ParentHole());
  },
};
