import { fieldName } from '../../../model/attributes.js';
import type { AttributeDescription, ModelDescription } from '../../../model/describe.js';
import type { Model } from '../../../model/model.js';
import type { WidgetContext } from '../../../view/page/context.js';
import type { ReportedModel } from '../../../view/page/form-reports.js';

/** A place in a form that shows a model: a summary of its errors, or a field. */
export interface Mention {
  model: Model;
}

interface NewField extends Mention {
  attribute: string;
  row: string | undefined;
  /** The id that its author gave it. */
  ownId: string | undefined;
  /** Whether the browser may ask for its error. */
  ajax: boolean;
  /** Whether it would send a hidden value for when nothing is chosen. */
  sendsFallback: boolean;
}

export interface ShownField extends NewField {
  /** What its name starts with, such as `Form` or `Form[3]`. */
  prefix: string;
  name: string;
  id: string;
  /** Whether an earlier field sends the hidden value. A second would replace what was chosen in the first. */
  omitsFallback: boolean;
}

export interface SummaryItem {
  message: string;
  /** The id of the input that it is about, if the form has one. */
  target: string | undefined;
}

const isField = (mention: Mention): mention is ShownField => 'attribute' in mention;

function prefixOf(model: Model, row: string | undefined): string {
  return row === undefined ? model.formName() : fieldName(model.formName(), row);
}

/** One dash between words, so that what follows a double one is never part of a name. */
function slugOf(name: string): string {
  return (name.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? []).join('-');
}

/** The models that one form shows, and their fields. */
export class ShownModels {
  /** Whether two fields would have had one id. */
  hasTwins = false;
  /** In the order that they were made, until `sort` is told the document's. */
  private mentions: Mention[] = [];
  private readonly descriptions = new Map<Model, ModelDescription>();
  private readonly uses = new Map<string, number>();
  private readonly fallbacks = new Set<string>();

  constructor(private readonly form: { readonly id: string }) {}

  get names(): string[] {
    return this.mentions.filter(isField).map(({ name }) => name);
  }

  note(model: Model): Mention {
    const mention = { model };
    this.mentions.push(mention);
    return mention;
  }

  describe(model: Model, attribute: string, context: WidgetContext): AttributeDescription {
    let description = this.descriptions.get(model);
    if (description === undefined) this.descriptions.set(model, (description = context.describeModel(model)));
    return description.attribute(attribute);
  }

  /** The id of an attribute's first input, unless its author gives it another. */
  usualId(model: Model, attribute: string, row: string | undefined): string {
    return `${this.form.id}-${slugOf(fieldName(prefixOf(model, row), attribute))}`;
  }

  /** Gives a field its name, and unless it has one, an id that no other in the form has. */
  add(given: NewField): ShownField {
    const { model, attribute, row } = given;
    const prefix = prefixOf(model, row);
    const field = Object.assign(given, { prefix, name: fieldName(prefix, attribute), id: '', omitsFallback: false });
    this.mentions.push(field);
    this.number(field);
    return field;
  }

  /**
   * Puts the mentions in the order that they are printed in. One that is not among `printed` keeps its position. Returns
   * the fields whose markup is now out of date.
   */
  sort(printed: ReadonlySet<Mention>): ShownField[] {
    const inOrder = printed.values();
    this.mentions = this.mentions.map((mention) => (printed.has(mention) ? inOrder.next().value! : mention));
    if (!this.hasTwins) return [];
    this.uses.clear();
    this.fallbacks.clear();
    return this.mentions.filter(isField).filter((field) => {
      const { id, omitsFallback } = field;
      this.number(field);
      return field.id !== id || field.omitsFallback !== omitsFallback;
    });
  }

  /** Each attribute's first error: those that have a field in the form's order, after those that have none. */
  summaryOf(models?: Model[]): SummaryItem[] {
    const byModel = this.byModel();
    return (models ?? [...byModel.keys()]).flatMap((model): SummaryItem[] => {
      const targets = new Map<string, string>();
      for (const { attribute, id } of byModel.get(model)!) if (!targets.has(attribute)) targets.set(attribute, id);
      const unplaced = Object.entries(model.errors).filter(([attribute]) => !targets.has(attribute));
      const placed = [...targets].filter(([attribute]) => model.hasErrors(attribute));
      return [
        ...unplaced.flatMap(([, messages]) => messages.map((message) => ({ message, target: undefined }))),
        ...placed.map(([attribute, target]) => ({ message: model.getErrors(attribute)[0]!, target })),
      ];
    });
  }

  prefixesOf(models: Model[]): string[] {
    const byModel = this.byModel();
    return [...new Set(models.flatMap((model) => byModel.get(model)!.map(({ prefix }) => prefix)))];
  }

  report(): ReportedModel[] {
    return [...this.byModel()].map(([model, fields]) => ({
      model,
      ajaxFields: fields.filter(({ ajax }) => ajax).map(({ attribute, name }) => [attribute, name]),
    }));
  }

  private number(field: ShownField): void {
    const slug = slugOf(field.name);
    const uses = (this.uses.get(slug) ?? 0) + 1;
    this.uses.set(slug, uses);
    this.hasTwins ||= uses > 1;
    field.id = field.ownId ?? `${this.form.id}-${slug}${uses === 1 ? '' : `--${uses}`}`;
    if (!field.sendsFallback) return;
    field.omitsFallback = this.fallbacks.has(field.name);
    this.fallbacks.add(field.name);
  }

  private byModel(): Map<Model, ShownField[]> {
    const byModel = new Map<Model, ShownField[]>();
    for (const mention of this.mentions) {
      if (!byModel.has(mention.model)) byModel.set(mention.model, []);
      if (isField(mention)) byModel.get(mention.model)!.push(mention);
    }
    return byModel;
  }
}
