import type { Call, OwnDirective } from '../view/directives/call.js';
import { expectData, expectName } from '../view/errors.js';
import { findFromEjs } from '../view/files/ejs-names.js';
import type { Frame } from '../view/rendering/frame.js';
import type { SourcePoint } from '../view/rendering/template-error.js';
import { addLine, block, blockAsString } from './blocks/directives.js';
import { wrap } from './layouts.js';

/** ejs-mate's `layout`. Called in an included view, it is the layout of the view that includes that one. */
export const ejsLayout: OwnDirective = {
  takes: ['name', 'data?'],
  run({ frame, site }, name: unknown, data: unknown) {
    expectData("A layout's data", data);
    setLayout(outermost(frame), frame, name, data, site);
  },
};

/** Gives a page's view the layout that its data names, as `app.locals._layoutFile` does in ejs-mate. */
export function applyLayoutFile(frame: Frame): void {
  const name = frame.data._layoutFile;
  if (name === undefined) return;
  // Looked for only after the view has run, since it may choose another.
  frame.wrapWith((content) => {
    setLayout(frame, frame, name);
    return frame.wrap?.(content, frame) ?? content;
  });
}

function setLayout(wrapped: Frame, caller: Frame, given: unknown, data?: object | null, call?: SourcePoint): void {
  if (!given) return wrapped.wrapWith(undefined);
  const name = given === true ? 'layout' : given;
  expectName("A layout's name", name);
  const { view, render, scope } = caller;
  const layout = findFromEjs(name, { directive: 'layout', caller: view }, render.searchPath, scope.module);
  wrapped.wrapWith((content) => wrap(content, wrapped, layout, data, call));
}

function outermost(frame: Frame): Frame {
  const { label, call, parent } = frame.place;
  const includer = label?.kind === 'view' && call !== undefined ? (parent?.frame as Frame | undefined) : undefined;
  return includer?.view.template.isEjs ? outermost(includer) : frame;
}

/** What ejs-mate's `block(name)` gives to code. */
class BlockHandle {
  readonly #call: Call;
  readonly #name: string;

  constructor(call: Call, name: string) {
    this.#call = call;
    this.#name = name;
  }

  append(content: unknown): void {
    addLine(this.#call, this.#name, 'append', content);
  }

  prepend(content: unknown): void {
    addLine(this.#call, this.#name, 'prepend', content);
  }

  replace(content: unknown): void {
    addLine(this.#call, this.#name, 'replace', content);
  }

  toString(): string {
    return blockAsString(this.#call, this.#name);
  }

  toJSON(): string {
    return this.toString();
  }
}

/** ejs-mate's `block`, which adds to the block that Mullion's fills. Given a function, it is Mullion's. */
export const ejsBlock: OwnDirective = {
  takes: ['name', 'body?'],
  run(call, name: unknown, content: unknown) {
    expectName("A block's name", name);
    if (typeof content === 'function') return block.run(call, name as never, content as never);
    if (content) addLine(call, name, 'append', content);
    if (call.usage === 'statement') return undefined;
    return call.usage === 'output' ? block.run(call, name as never) : new BlockHandle(call, name);
  },
};
