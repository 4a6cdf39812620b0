import { nearest, suggest } from '../../core/suggest.js';
import type { Html } from '../../html/html.js';
import type { View } from '../../view/files/view.js';
import type { Frame } from '../../view/rendering/frame.js';
import { codeOfClass } from '../class-code.js';
import type { WidgetClass } from '../widget.js';
import { problemWithSlots } from './declared-slots.js';
import { errors } from './errors.js';
import type { SlotContents } from './filled-slots.js';

/** What is watched of a `WidgetRun`. */
interface Watched {
  readonly caller: Frame;
  readonly slots: SlotContents;
  content: Html;
  finish(content: Html): Html;
}

/** What is known of the widget. */
interface Reader {
  readonly type: { name: string; Class: WidgetClass | undefined };
  readonly site: { at: number };
  /** Its default view and those that it has rendered, with the views that they override. */
  knownViews(): View[];
}

/** Slots may be named by data, as those of `Tabs` are. */
const MOST_NAMES = 100;

const PICKS_BY_DATA = /slots(?:\?\.)?\[|(?:renderSlot|slotList)\(\s*(?!['"])/;
const RENDERS_MORE = /\b(?:include|includeAsync|layout|renderPartial)\(/;

/**
 * Warns when one call gives a widget a slot or a body that the widget never looks at. A name that the widget's code or
 * views read is believed at once, since they may read it only sometimes. Any other is watched for one run. Either way
 * each name is judged once, and later pages pay nothing.
 */
export class ContentWatch {
  /** Whether there is nothing left to judge. */
  isSettled = false;
  private isBodyJudged = false;
  private readonly judged = new Set<string>();
  private readonly unjudged = new Map<string, { frame: Frame; at: number }>();

  constructor(
    private readonly reader: Reader,
    private takesAnySlot: boolean,
  ) {}

  noteSlot(name: string, frame: Frame, at: number): void {
    if (this.takesAnySlot || this.judged.has(name)) return;
    this.takesAnySlot = this.judged.add(name).size >= MOST_NAMES;
    this.unjudged.set(name, { frame, at });
    this.isSettled = false;
  }

  /** Whether the widget's code or views spell out `slots.name`. */
  printsSlot(name: string): boolean {
    return Array.from(this.source().matchAll(/\bslots\??\.([\w$]+)/g), ([, read]) => read).includes(name);
  }

  /** Finishes a run while watching it. Returns nothing, and does not finish it, if there is nothing to watch. */
  finish(run: Watched, body: Html, hasBody: boolean): Html | undefined {
    this.judgeDeclaration(run);
    const source = hasBody ? this.source() : '';
    const slots = [...this.unjudged].filter(([name]) => run.slots[name] !== undefined && !readsSlot(source, name));
    const doubtsBody = hasBody && !this.isBodyJudged && !readsBody(source);
    this.unjudged.clear();
    this.isBodyJudged = this.isSettled = true;
    if (slots.length === 0 && !doubtsBody) return undefined;

    const reads = watchReads(run);
    const markup = run.finish(body);
    const judge = (): void => {
      const source = this.source();
      const { name: widget } = this.reader.type;
      const isWhole = !RENDERS_MORE.test(source);
      for (const [name, { frame, at }] of reads.listsSlots ? [] : slots) {
        if (reads.slots.has(name) || readsSlot(source, name) || !(isWhole || nearest(name, reads.slots))) continue;
        frame.warn(errors.MULLION_UNUSED_SLOT(widget, name, suggest(name, reads.slots)), at);
      }
      if (doubtsBody && !reads.body && isWhole && !readsBody(source) && holdsText(body))
        run.caller.warn(errors.MULLION_UNUSED_BODY(widget), this.reader.site.at);
    };
    if (markup.waiting === null) judge();
    else markup.waiting.then(judge, () => undefined);
    return markup;
  }

  private judgeDeclaration({ caller }: Watched): void {
    const { name, Class } = this.reader.type;
    const problem = Class?.slots === undefined ? undefined : problemWithSlots(Class.slots);
    if (problem !== undefined) caller.warn(errors.MULLION_BAD_SLOTS(name, problem), this.reader.site.at);
  }

  private source(): string {
    const texts = this.reader.knownViews().map(({ template }) => template.text);
    return [...texts, codeOfClass(this.reader.type.Class)].join('\n');
  }
}

function readsSlot(source: string, name: string): boolean {
  const spellings = [`slots.${name}`, `slots?.${name}`, `'${name}')`, `"${name}")`, `'${name}',`, `"${name}",`];
  const isWordAt = (text: string): boolean =>
    source
      .split(text)
      .slice(1)
      .some((after) => !text.endsWith(name) || !/^[\w$]/.test(after));
  if (PICKS_BY_DATA.test(source) || spellings.some(isWordAt)) return true;
  const patterns = source.match(/\{[^{}]{0,500}\}\s*=\s*(?:this\.)?slots\b/g) ?? [];
  return patterns.some((pattern) => pattern.split(/[^\w$]+/).includes(name));
}

function readsBody(source: string): boolean {
  return /[$.]content\b|renderInCaller/.test(source);
}

/** Unlike `isEmpty`, it fills no hole. */
function holdsText(body: Html): boolean {
  for (const piece of body.pieces())
    if ((typeof piece === 'string' || Buffer.isBuffer(piece)) && /\S/.test(piece.toString())) return true;
  return false;
}

function watchReads(run: Watched): { slots: Set<string>; listsSlots: boolean; body: boolean } {
  const reads = { slots: new Set<string>(), listsSlots: false, body: false };
  const slots = new Proxy(run.slots, {
    get: (all, name) => (typeof name === 'string' ? (reads.slots.add(name), all[name]) : undefined),
    has: (all, name) => (reads.slots.add(String(name)), name in all),
    ownKeys: (all) => ((reads.listsSlots = true), Reflect.ownKeys(all)),
  });
  let { content } = run;
  Object.defineProperties(run, {
    slots: { value: slots },
    content: { get: () => ((reads.body = true), content), set: (body: Html) => (content = body) },
  });
  return reads;
}
