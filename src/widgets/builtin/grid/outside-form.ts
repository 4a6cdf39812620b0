import { andThen, type MaybePromise } from '../../../core/maybe-promise.js';
import type { Widget } from '../../widget.js';

interface OutsideForm {
  id: string;
  method: 'get' | 'post';
  action?: string;
  hiddenFields: [name: string, value: unknown][];
}

/** Forms cannot nest, and a grid may be in one. So its own stand at the end of the page, and its inputs name them. */
export function addOutsideForm(grid: Widget, form: OutsideForm): MaybePromise<void> {
  return andThen(grid.render('_form', { form }), (markup) => grid.page.registerHtml(markup, { key: form.id }));
}
