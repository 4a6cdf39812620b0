import { fieldName } from '../../../model/attributes.js';
import type { AttributeDescription, ModelDescription } from '../../../model/describe.js';
import type { Model } from '../../../model/model.js';
import type { WidgetContext } from '../../../view/page/context.js';
import type { ReportedModel } from '../../../view/page/form-reports.js';

export interface ShownField {
  /** What its name starts with, such as `Form` or `Form[3]`. */
  prefix: string;
  name: string;
  id: string;
  /** Whether the browser may ask for its error. */
  ajax: boolean;
}

interface ShownModel {
  description?: ModelDescription;
  /** By attribute. */
  fields: Map<string, ShownField>;
}

export interface SummaryItem {
  message: string;
  /** The id of the input that it is about, if the form has one. */
  target: string | undefined;
}

/** The models that one form shows, and their fields. */
export class ShownModels {
  private readonly models = new Map<Model, ShownModel>();
  private readonly names = new Set<string>();
  private readonly uses = new Map<string, number>();

  get all(): Model[] {
    return [...this.models.keys()];
  }

  note(model: Model): ShownModel {
    let shown = this.models.get(model);
    if (shown === undefined) this.models.set(model, (shown = { fields: new Map() }));
    return shown;
  }

  describe(model: Model, attribute: string, context: WidgetContext): AttributeDescription {
    return (this.note(model).description ??= context.describeModel(model)).attribute(attribute);
  }

  /** Gives a field its name, and unless it has one, an id that no other in the form has. */
  add(
    model: Model,
    attribute: string,
    { formId, row, id, ajax }: { formId: string; row?: string; id?: string; ajax: boolean },
  ): ShownField {
    const prefix = row === undefined ? model.formName() : fieldName(model.formName(), row);
    const name = fieldName(prefix, attribute);
    // One dash between words, so that what follows a double one is never part of a name.
    const slug = (name.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? []).join('-');
    const uses = (this.uses.get(slug) ?? 0) + 1;
    this.uses.set(slug, uses);
    this.names.add(name);
    const field = { prefix, name, id: id ?? `${formId}-${slug}${uses === 1 ? '' : `--${uses}`}`, ajax };
    this.note(model).fields.set(attribute, field);
    return field;
  }

  /** Whether a name in a query is that of one of the fields. */
  sends(name: string): boolean {
    return this.names.has(name) || this.names.has(name.replace(/\[\d*\]$/, ''));
  }

  /** Each attribute's first error: those that have a field in the form's order, after those that have none. */
  summaryOf(models: Model[]): SummaryItem[] {
    return models.flatMap((model): SummaryItem[] => {
      const { fields } = this.note(model);
      const unplaced = Object.entries(model.errors).filter(([attribute]) => !fields.has(attribute));
      const placed = [...fields].filter(([attribute]) => model.hasErrors(attribute));
      return [
        ...unplaced.flatMap(([, messages]) => messages.map((message) => ({ message, target: undefined }))),
        ...placed.map(([attribute, { id }]) => ({ message: model.getErrors(attribute)[0]!, target: id })),
      ];
    });
  }

  prefixesOf(models: Model[]): string[] {
    return [...new Set(models.flatMap((model) => [...this.note(model).fields.values()].map(({ prefix }) => prefix)))];
  }

  report(): ReportedModel[] {
    return [...this.models].map(([model, { fields }]) => ({
      model,
      ajaxFields: [...fields].filter(([, { ajax }]) => ajax).map(([attribute, { name }]) => [attribute, name]),
    }));
  }
}
