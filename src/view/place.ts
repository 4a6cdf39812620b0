import type { Call } from './call.js';
import { errors } from './errors.js';
import type { Ledger } from './ledger.js';
import { Page } from './page.js';
import type { Render } from './render.js';
import type { Stream } from './stream/stream.js';
import type { Step } from './template-error.js';

const MAX_DEPTH = 200;

export type Label = Step['label'];

/**
 * A node in the tree of one page: a view, a widget or a body. Each numbers its children in the order that its own code
 * makes them, so ids and order follow from the document and never from timing.
 */
export class Place {
  // Declared, not initialised, because class fields cost a call for each of the many places on a page.
  declare readonly render: Render;
  /** Where what is set here is kept. */
  declare ledger: Ledger;
  declare readonly parent: Place | undefined;
  declare readonly index: number;
  /** How many views and widgets it is inside. */
  declare readonly depth: number;
  declare readonly label: Label | undefined;
  declare readonly call: Call | undefined;
  /** Whether it was made after its parent had detached. */
  declare readonly late: boolean;
  /** Whether it runs in the order that it is printed in, after all that is before it: no wait or layout has come between. */
  declare readonly inTurn: boolean;
  declare children: number;
  /** Set once it has had to wait: from then on it runs side by side with what follows it. */
  declare detached: boolean;
  /** Children below this index are complete, and its own code has waited for them. */
  declare joined: number;
  /** Whether it is complete, and its parent was given a promise of that. */
  declare awaited: boolean;
  declare explicitId: string | undefined;
  /** For a view in a layout: the layout's place, and the place in it where this one is printed. */
  declare wrapped: { by: Place; printedAt: Place | undefined } | undefined;
  declare private handle: Page | undefined;

  constructor(render: Render, parent?: Place, label?: Label, call?: Call, depth = 0) {
    this.render = render;
    this.ledger = parent === undefined ? render.ledger : parent.ledger;
    this.parent = parent;
    this.index = parent === undefined ? 0 : parent.children++;
    this.depth = depth;
    this.label = label;
    this.call = call;
    this.late = parent !== undefined && parent.detached;
    this.inTurn = parent === undefined || (parent.inTurn && !parent.detached && label?.kind !== 'layout');
    this.children = 0;
    this.detached = false;
    this.joined = 0;
    this.awaited = false;
    this.explicitId = undefined;
    this.wrapped = undefined;
    this.handle = undefined;
  }

  /** The place of a view or widget inside this one. */
  nest(label: Label, call: Call | undefined): Place {
    if (this.depth >= MAX_DEPTH) {
      const error = errors.MULLION_TOO_DEEP(label.name, MAX_DEPTH);
      throw call?.locate(error, this) ?? error;
    }
    return new Place(this.render, this, label, call, this.depth + 1);
  }

  /** The place of something that is no new level: a body, or a widget's own view. */
  part(label?: Label): Place {
    return new Place(this.render, this, label, undefined, this.depth);
  }

  /** Notes that everything made here so far is complete. */
  join(): void {
    this.joined = this.children;
  }

  /** Set if what is rendered here is sent as it becomes ready. What is cached is first completed. */
  get stream(): Stream | undefined {
    return this.ledger.keeping === undefined ? this.render.stream : undefined;
  }

  /** A member of the page's host, such as its request. */
  fromHost(name: string): unknown {
    if (name === 'user' || name === 'session') this.ledger.guard(name);
    return Reflect.get(this.render.host, name);
  }

  /** The place that stands for this one now. Inside a cached region, a handle from outside acts on the region. */
  get acting(): Place {
    const { place } = this.render.out;
    return place.ledger.keeping !== undefined && place.ledger !== this.ledger && place.parent !== undefined
      ? place
      : this;
  }

  get page(): Page {
    return (this.handle ??= new Page(this));
  }

  get id(): string {
    const { parent, index } = this;
    return this.explicitId ?? (parent?.parent === undefined ? `w${index}` : `${parent.id}-${index}`);
  }

  /** This place and those that it is inside, innermost first. */
  *lineage(): Generator<Place> {
    yield this;
    for (let place = this.parent; place !== undefined; place = place.parent) yield place;
  }

  /** Whether it is rendered to be added to a page that the browser already shows. Such a render has an id of its own. */
  get isAddition(): boolean {
    return this.parent?.parent === undefined ? this.explicitId !== undefined : this.parent.isAddition;
  }

  get isInLayout(): boolean {
    return this.label?.kind === 'layout' || (this.parent?.isInLayout ?? false);
  }

  /** The views and widgets that led here, outermost first. */
  get steps(): Step[] {
    const named = [...this.lineage()].filter(({ label }) => label !== undefined).reverse();
    return named.map(({ label, call }) => ({ label: label!, call }));
  }
}
