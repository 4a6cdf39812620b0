import { andThen, type MaybePromise } from '../../core/maybe-promise.js';
import type { SlotOptions, WidgetResult } from '../widget.js';
import { type ItemList, refuse } from './check-props.js';
import { ElementWidget } from './element-widget.js';
import { type Field, FIELD_KEYS, fieldPrinter, fieldsOf, labelOf, type ListedField, listedFields } from './fields.js';

export interface DetailField<Row = unknown> extends Field<Row> {
  /** For the element round its label and value. */
  attributes?: object;
}

const KEYS = [...FIELD_KEYS, 'attributes'] as const;

/** The labelled values of one record. */
export class DetailView<Row = unknown> extends ElementWidget {
  static override slots: Record<string, SlotOptions> = {
    /** A line, with a field's options as its props. Its body prints the value, and gets `model` as `row`, and `value`. */
    field: { many: true },
    /** Any other slot is for an overridden view. */
    '*': {},
  };

  /** The record, or a promise of it. */
  model: MaybePromise<Row> | undefined = undefined;
  /** The lines before those of the `field` slots. With neither, every property of the model shows. */
  fields: ItemList<DetailField<Row>> | undefined = undefined;

  override run(): WidgetResult | Promise<WidgetResult> {
    return andThen(this.model as MaybePromise<Row>, (model) => {
      if (typeof model !== 'object' || model === null) throw refuse('model', 'an object', model);
      const fields: ListedField<DetailField<Row>>[] =
        listedFields(this, ['fields', this.fields], 'field', KEYS) ?? fieldsOf<Row>(model);
      const entries = fields.map((listed) => ({
        label: labelOf(listed.field, model),
        attributes: listed.field.attributes,
        print: () => fieldPrinter(listed, listed.slot ? 'slot:field' : 'fields', this)(model, 0),
      }));
      return this.render('detail-view', { model, entries });
    });
  }
}
