import { errors } from '../errors.js';
import type { Template } from './template.js';
import type { Folder } from './view-space.js';

/** A template, found by name on one search path. */
export class View {
  readonly kind = 'view';
  private overridden: View | undefined;

  constructor(
    /** Its path in its tree, without `.eta`. */
    readonly name: string,
    readonly template: Template,
    readonly folder: Folder,
    private readonly findNext?: () => View | undefined,
  ) {}

  /** This view, the one that it overrides, and so on. */
  withOriginals(): View[] {
    this.overridden ??= this.findNext?.();
    return [this, ...(this.overridden?.withOriginals() ?? [])];
  }

  /** The view that this one overrides. */
  get parent(): View {
    this.overridden ??= this.findNext?.();
    if (this.overridden === undefined) throw errors.MULLION_NO_PARENT_VIEW(this.template.source.shownAs);
    return this.overridden;
  }
}
