import { andThen } from '../../../core/maybe-promise.js';
import { joinAttributes } from '../../../html/layer-attributes.js';
import type { Model } from '../../../model/model.js';
import { type SlotOptions, Widget, type WidgetResult } from '../../widget.js';
import { refuse } from '../check-props.js';
import { errors } from '../errors.js';
import { ActiveForm } from './active-form.js';
import { FIELD_OPTIONS, type FieldOptions } from './options.js';

type FieldParts = Partial<Record<'root' | 'input', Record<string, unknown>>>;

/** One attribute's label, input, hint and error, anywhere inside an `ActiveForm`. It prints what `form.field` does. */
export class Field extends Widget implements FieldOptions {
  static override slots: Record<string, SlotOptions> = {
    /** The label, as markup. */
    label: {},
    /** The hint, as markup. */
    hint: {},
    /** An input of your own. It gets `name`, `value`, and `attributes` with the id and the links to the hint and the error. */
    input: {},
  };

  /** The model that has the attribute. */
  model: Model | undefined = undefined;
  /** The attribute's name. In a tabular form, put its row first: `[3]title`. */
  attribute = '';
  /** The kind of input. The default follows from the attribute's name, value and rules. */
  type: FieldOptions['type'] = undefined;
  /** In place of the model's label. With `false`, only assistive technology is told it. */
  label: FieldOptions['label'] = undefined;
  /** In place of the model's hint, or `false` for none. */
  hint: FieldOptions['hint'] = undefined;
  /** For a `select`, a `radioList` or a `checkboxList`. */
  choices: FieldOptions['choices'] = undefined;
  /** A `select`'s first option, whose value is empty. */
  prompt: FieldOptions['prompt'] = undefined;
  /** For the input. */
  attributes: Record<string, unknown> = {};
  /** For the element round the label, the input, the hint and the error. */
  fieldAttributes: Record<string, unknown> = {};
  /** A function that makes the input from its `name`, `value` and `attributes`. */
  input: FieldOptions['input'] = undefined;
  /** A view of the form's, to use in place of `field`. */
  view: FieldOptions['view'] = undefined;
  /** Whether the browser checks it. The default is the form's setting. */
  clientValidation: FieldOptions['clientValidation'] = undefined;
  /** Whether the browser asks the server about it. The default is the form's setting. */
  ajaxValidation: FieldOptions['ajaxValidation'] = undefined;

  override run(): WidgetResult | Promise<WidgetResult> {
    const { model, attribute } = this;
    if (typeof attribute !== 'string' || attribute === '') throw refuse('attribute', "an attribute's name", attribute);
    if (model == null) throw refuse('model', 'a model', model);
    const form = this.page.inject(ActiveForm, undefined);
    if (form === undefined) throw errors.MULLION_FIELD_OUTSIDE_FORM(attribute);

    const parts: FieldParts = {};
    const named = this.render('_parts', { take: (found: FieldParts) => void Object.assign(parts, found) });
    return andThen(named, () => form.field(model, attribute, this.#options(parts)));
  }

  #options(parts: FieldParts): FieldOptions {
    const { slots } = this;
    const given: FieldOptions = {
      ...Object.fromEntries(FIELD_OPTIONS.map((name) => [name, this[name]])),
      attributes: joinAttributes(parts.input, { id: this.#givenId() }, this.attributes),
      fieldAttributes: joinAttributes(parts.root, this.fieldAttributes),
      label: slots.label ?? this.label,
      hint: slots.hint ?? this.hint,
      input: slots.input ? (control) => this.renderSlot('input', control) : this.input,
    };
    // An option that is left out must not hide the form's `fieldDefaults`.
    return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  }

  /** The `id` prop names the input. Without it, the form makes an id from the attribute. */
  #givenId(): string | undefined {
    const { id } = this;
    this.id = undefined!;
    return this.id === id ? undefined : (this.id = id);
  }
}
