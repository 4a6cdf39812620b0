import { joinAttributes } from '../../../html/layer-attributes.js';
import type { AttributeDescription } from '../../../model/describe.js';
import type { Model } from '../../../model/model.js';
import { isGroupType, usualType } from './control.js';
import type { Links, PlacedField } from './field.js';
import type { FieldOptions } from './options.js';
import type { Mention } from './shown-models.js';

export type PartKind = 'label' | 'hint' | 'error';

/** A label, a hint or an error that its author has placed. */
export interface FieldPart {
  kind: PartKind;
  shown: Mention;
  text: FieldOptions['label'];
  attributes: Record<string, unknown>;
}

/** What the views `part-label`, `part-hint` and `part-error` get as `part`. */
export interface PartData {
  model: Model;
  attribute: string;
  text: FieldOptions['label'];
  required: boolean;
  invalid: boolean;
  checkbox: boolean;
  /** With its id, and what ties it to the input. */
  attributes: { id: string } & Record<string, unknown>;
  /** Those that came from the options, and so win over a theme's parts. */
  given: object;
}

/**
 * All that one form has for one attribute. The first label belongs to the first input, the second to the second, and so on.
 * Any that are left over belong to the last. Hints and errors are paired in the same way.
 */
export class AttributeParts {
  /** Those of `form.input`. */
  readonly inputs: PlacedField[] = [];
  /** Those of `form.field`, which have a label, a hint and an error of their own. */
  readonly fields: PlacedField[] = [];
  readonly parts: Record<PartKind, FieldPart[]> = { label: [], hint: [], error: [] };

  constructor(
    private readonly model: Model,
    private readonly about: AttributeDescription,
    /** The id that an input which is yet to come will have, unless its author gives it one. */
    private readonly usualId: string,
  ) {}

  /** Puts all in the document's order. What has no position is printed later, if at all. */
  sort(positions: ReadonlyMap<Mention, number>): void {
    const at = ({ shown }: { shown: Mention }): number => positions.get(shown) ?? positions.size;
    for (const list of [this.inputs, this.fields, ...Object.values(this.parts)]) list.sort((a, b) => at(a) - at(b));
  }

  describePart(part: FieldPart): PartData {
    const { model, about } = this;
    const { kind } = part;
    const index = this.parts[kind].indexOf(part);
    const input = this.inputs[index] ?? this.inputs.at(-1) ?? this.fields[0];
    const inputId = input?.shown.id ?? this.usualId;
    const type = input?.type ?? usualType(about, {});
    const before = this.inputs.length > 0 ? Math.max(0, index + 1 - this.inputs.length) : index + (input ? 1 : 0);
    const id = (part.attributes.id as string) ?? `${inputId}--${kind}${before === 0 ? '' : `-${before + 1}`}`;
    const [error] = model.getErrors(about.name);
    const invalid = error !== undefined;
    const { required } = about;
    const own = {
      label: {
        // A fieldset cannot have a label. It names this one in aria-labelledby.
        for: isGroupType(type) ? undefined : inputId,
        class: ['field-label', type === 'checkbox' && 'for-checkbox', required && 'required', invalid && 'has-error'],
      },
      hint: { class: 'field-hint' },
      error: { class: 'field-error', 'aria-live': 'polite' },
    };
    const texts = { label: input?.given.label || about.label, hint: input?.given.hint ?? about.hint, error };
    return {
      model,
      attribute: about.name,
      text: part.text ?? texts[kind],
      required,
      invalid,
      checkbox: type === 'checkbox',
      attributes: { ...joinAttributes(own[kind], { [`data-${kind}-for`]: inputId }), id },
      given: part.attributes,
    };
  }

  /** Until the form is complete, it is taken that the usual parts will follow. An input is then rendered only once. */
  linksOf(input: PlacedField, isComplete: boolean): Links {
    const index = this.inputs.indexOf(input);
    const idOf = (kind: PartKind, isUsual: boolean): string | undefined => {
      const part = this.parts[kind][index] ?? this.parts[kind].at(-1);
      if (part === undefined) return isUsual && !isComplete ? `${input.shown.id}--${kind}` : undefined;
      const { text, attributes } = this.describePart(part);
      return text || kind === 'error' ? attributes.id : undefined;
    };
    const sharesLabel = index > 0 && index >= this.parts.label.length;
    const needsLabel = sharesLabel || isGroupType(input.type) || input.given.label !== undefined;
    return {
      label: needsLabel ? idOf('label', false) : undefined,
      sharesLabel,
      hint: idOf('hint', Boolean(input.given.hint ?? this.about.hint)),
      error: idOf('error', true),
    };
  }
}
