import { andThen, type MaybePromise } from '../../core/maybe-promise.js';
import type { WidgetResult } from '../widget.js';
import { type ItemList, readItems, refuse } from './check-props.js';
import { ElementWidget } from './element-widget.js';
import { expandField, type Field, FIELD_KEYS, fieldPrinter, fieldsOf, labelOf } from './fields.js';

export interface DetailField<Row = unknown> extends Field<Row> {
  /** For the element round its label and value. */
  attributes?: object;
}

const KEYS = [...FIELD_KEYS, 'attributes'] as const;

/** The labelled values of one record. */
export class DetailView<Row = unknown> extends ElementWidget {
  model: MaybePromise<Row> | undefined = undefined;
  /** The default is every property of the model. */
  fields: ItemList<DetailField<Row>> | undefined = undefined;

  override run(): WidgetResult | Promise<WidgetResult> {
    return andThen(this.model as MaybePromise<Row>, (model) => {
      if (typeof model !== 'object' || model === null) throw refuse('model', 'an object', model);
      const fields = this.fields
        ? readItems<DetailField<Row>>('fields', this.fields, KEYS, expandField)
        : fieldsOf<Row>(model);
      const entries = fields.map((field: DetailField<Row>) => ({
        label: labelOf(field, model),
        attributes: field.attributes,
        print: () => fieldPrinter(field, 'fields', this)(model, 0),
      }));
      return this.render('detail-view', { model, entries });
    });
  }
}
