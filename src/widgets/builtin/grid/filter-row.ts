import { andThen, type MaybePromise } from '../../../core/maybe-promise.js';
import { joinAttributes } from '../../../html/layer-attributes.js';
import type { Model } from '../../../model/model.js';
import type { DataFilter } from '../../data/data-provider.js';
import type { Widget } from '../../widget.js';
import { keptQuery } from '../active-form/kept-query.js';
import { refuse } from '../check-props.js';
import { paramOf } from '../url-state.js';
import type { GridColumn } from './columns.js';
import { asSent, type FilterInput, filterInputs } from './filter-inputs.js';
import { type FilterValues, readFilter } from './filter-values.js';
import { addOutsideForm } from './outside-form.js';

interface Grid extends Widget {
  filterParam: string | undefined;
  pageParam: string | undefined;
  inPlace: boolean;
}

/** What the view `_filters` gets as `filterRow`. */
export interface FilterRow {
  /** The id of the form that sends the inputs. */
  form: string;
  /** What the script needs on the `<tr>`. */
  attributes: object;
  /** One for each column. It is undefined where there is no input. */
  cells: (FilterCell | undefined)[];
}

type FilterCell = FilterInput['options'] & {
  name: string;
  id: string;
  value: string | string[];
  /** What a checkbox sends. */
  ticked: string;
  isMultiple: boolean;
  error: string | undefined;
  inputAttributes: object;
};

export interface Filters {
  query: Required<DataFilter>;
  /** Undefined if no column has an input. */
  row?: FilterRow;
}

/** The filter that the URL asks for, and the row of inputs that changes it. */
export function loadFilters(grid: Grid, model: Model, columns: readonly GridColumn<never>[]): MaybePromise<Filters> {
  const param = grid.filterParam ?? model.formName();
  if (typeof param !== 'string') throw refuse('filterParam', 'a string', param);
  const byColumn = filterInputs(grid, model, param, columns);
  const inputs = byColumn.filter((input) => input !== undefined);
  if (inputs.length === 0 || !grid.context.hasServer) return { query: { filter: {}, exact: [] } };

  const pageParam = paramOf(grid, 'page');
  const cleared = Object.fromEntries(inputs.map(({ about }) => [about.name, null]));
  const action = grid.context.url.current({ ...(param === '' ? cleared : { [param]: cleared }), [pageParam]: null });
  const form = `${grid.id}-filter`;
  if (grid.inPlace) grid.page.registerBundle('mullion-grid');
  const attributes = grid.inPlace
    ? { 'data-mullion': 'GridFilter', 'data-url': action, 'data-page-param': pageParam }
    : {};
  return andThen(readFilter(grid, model, param, inputs), (values) => {
    const cells = byColumn.map((input, at) => input && cellOf(input, values, form, `${form}-${at}`));
    const hiddenFields = keptQuery(action, () => []);
    const added = addOutsideForm(grid, { id: form, method: 'get', action, hiddenFields });
    return andThen(added, () => ({ query: values.query, row: { form, attributes, cells } }));
  });
}

function cellOf(input: FilterInput, { entries }: FilterValues, form: string, automaticId: string): FilterCell {
  const { about, name, options, isMultiple } = input;
  const { sent = '', error } = entries.get(about.name) ?? {};
  const id = (options.attributes?.id as string | undefined) ?? automaticId;
  const { type, label, hint } = options;
  const isGroup = type === 'radioList' || type === 'checkboxList';
  const invalid = error === undefined ? undefined : { 'aria-invalid': 'true' };
  const described = [hint && `${id}--hint`, invalid && `${id}--error`].filter(Boolean).join(' ');
  const inputAttributes = joinAttributes(
    { id, form, 'aria-label': label || about.label, 'aria-describedby': described || undefined },
    // What a browser remembers must not replace what the rows were filtered by.
    isGroup ? { role: type === 'radioList' ? 'radiogroup' : undefined } : { autocomplete: 'off', ...invalid },
  );
  const ticked = asSent(about.boolean?.trueValue ?? true);
  return { ...options, name, id, value: sent, ticked, isMultiple, error, inputAttributes };
}
