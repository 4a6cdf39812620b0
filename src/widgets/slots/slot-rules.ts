import type { MullionError } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import type { View } from '../../view/files/view.js';
import type { WidgetClass } from '../widget.js';
import { type DeclaredSlots, listedSlotsOf, slotsOfClass, slotTagsOf } from './declared-slots.js';
import { errors } from './errors.js';

/** Which slots a widget takes. One that declares none takes any. */
export class SlotRules {
  readonly required: readonly string[];

  constructor(
    private readonly widget: string,
    readonly declared: DeclaredSlots | undefined,
    /** Those that it says something of, though it may take others too. */
    private readonly listed = declared,
  ) {
    this.required = [...(listed ?? [])].filter(([, { required }]) => required).map(([name]) => name);
  }

  /** A widget without a class has the slots of its file, and of the `views` that override that file. */
  static of({ name, Class }: { name: string; Class: WidgetClass | undefined }, views: () => View[]): SlotRules {
    if (Class !== undefined) return new SlotRules(name, slotsOfClass(Class), listedSlotsOf(Class));
    const tags = views()
      .reverse()
      .map(({ template }) => slotTagsOf(template));
    // An override may add slots, but it cannot start to refuse those that the original takes.
    const isDeclared = tags[0] !== undefined && tags[0].length > 0;
    return new SlotRules(name, isDeclared ? new Map(tags.flat().map((tag) => [tag.name, tag])) : undefined);
  }

  mistakeInName(name: string): MullionError | undefined {
    if (this.declared?.has(name) !== false) return undefined;
    return errors.MULLION_UNKNOWN_SLOT(this.widget, name, suggest(name, this.declared.keys()));
  }

  checkName(name: string): void {
    const mistake = this.mistakeInName(name);
    if (mistake !== undefined) throw mistake;
  }

  /** Where nothing is declared, props tell the fills of one name apart. */
  checkRepeat(name: string, hasProps: boolean): void {
    const options = this.listed?.get(name);
    if (options === undefined ? !hasProps : !options.many) throw errors.MULLION_SLOT_TWICE(this.widget, name);
  }

  checkRequired(filled: Record<string, unknown>): void {
    const missing = this.required.find((name) => filled[name] === undefined);
    if (missing !== undefined) throw errors.MULLION_MISSING_SLOT(this.widget, missing);
  }
}
