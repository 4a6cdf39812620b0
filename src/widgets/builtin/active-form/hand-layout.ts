import { andThen, isThenable, type MaybePromise } from '../../../core/maybe-promise.js';
import type { Html } from '../../../html/html.js';
import { joinAttributes } from '../../../html/layer-attributes.js';
import type { Model } from '../../../model/model.js';
import type { Widget } from '../../widget.js';
import { AttributeParts, type FieldPart, type PartKind } from './field-parts.js';
import { type Links, type PlacedField, readPath } from './field.js';
import type { FieldOptions } from './options.js';
import type { Mention, ShownModels } from './shown-models.js';

/** A piece of a form's body, whose markup the form may replace once it knows the whole. */
export interface Part {
  mentions: Mention[];
  markup: Html;
  render(): Html | Promise<Html>;
}

interface LinkedPart extends Part {
  /** Whether what its markup says of the attribute's other parts is no longer true. */
  isOutdated(): boolean;
}

/**
 * The inputs, labels, hints and errors that a form's author has placed one by one. Each is rendered at once, with what is
 * known of the others, and again only if that turns out to be wrong.
 */
export class HandLayout {
  private readonly byModel = new Map<Model, Map<string, AttributeParts>>();
  /** Whole fields, until a part asks for them. Most forms have no other kind, and should not pay for this. */
  private fields: [path: string, field: PlacedField][] = [];
  private readonly rendered = new Map<FieldPart | PlacedField, LinkedPart>();
  private isComplete = false;

  constructor(
    private readonly form: Pick<Widget, 'context' | 'render'>,
    private readonly shown: ShownModels,
  ) {}

  get isUsed(): boolean {
    return this.byModel.size > 0;
  }

  noteField(path: string, field: PlacedField): void {
    this.fields.push([path, field]);
  }

  addInput(path: string, input: PlacedField): MaybePromise<Part> {
    const all = this.partsOf(input.shown.model, path);
    all.inputs.push(input);
    // An input that is deferred comes after the form is complete, and its parts may too.
    const isLate = this.isComplete;
    const links = (): Links => all.linksOf(input, this.isComplete && !isLate);
    const made = this.add(
      input,
      () => [input.shown.id, input.shown.omitsFallback, ...(Object.values(links()) as unknown[])],
      () => this.form.render('_input', { field: input.describe(links()) }),
    );
    // Now, since a form round a fragment is never completed.
    const earlier = Object.values(all.parts).flatMap((parts) => parts.flatMap((part) => this.rendered.get(part) ?? []));
    const waiting = earlier
      .filter((part) => part.isOutdated())
      .map((part) => andThen(part.render(), (markup) => void (part.markup = markup)))
      .filter(isThenable);
    return waiting.length === 0 ? made : Promise.all([made, ...waiting]).then(([part]) => part);
  }

  addPart(kind: PartKind, model: Model, path: string, options: FieldOptions): MaybePromise<Part> {
    const all = this.partsOf(model, path);
    const text = kind === 'error' ? undefined : options[kind];
    const part = { kind, shown: this.shown.note(model), text, attributes: joinAttributes(options.attributes) };
    all.parts[kind].push(part);
    this.takeFields();
    const facts = (): unknown[] => {
      const { text, attributes } = all.describePart(part);
      return [text, JSON.stringify(attributes)];
    };
    return this.add(part, facts, () => this.form.render(`part-${kind}`, { part: all.describePart(part) }));
  }

  /** Takes the order in which the whole body is printed. Returns the parts whose markup is now out of date. */
  complete(printed: ReadonlySet<Mention>): Part[] {
    if (!this.isUsed) return [];
    this.isComplete = true;
    this.takeFields();
    const positions = new Map([...printed].map((mention, index) => [mention, index]));
    for (const byPath of this.byModel.values()) for (const all of byPath.values()) all.sort(positions);
    return [...this.rendered.values()].filter((part) => part.isOutdated());
  }

  /** `facts` lists all that `view` depends on and that may still change. */
  private add(key: FieldPart | PlacedField, facts: () => unknown[], view: Part['render']): MaybePromise<Part> {
    let known: unknown[];
    const render = (): Html | Promise<Html> => {
      known = facts();
      return view();
    };
    const isOutdated = (): boolean => facts().some((fact, index) => fact !== known[index]);
    return andThen(render(), (markup) => {
      const part = { mentions: [key.shown], markup, render, isOutdated };
      this.rendered.set(key, part);
      return part;
    });
  }

  private takeFields(): void {
    for (const [path, field] of this.fields) this.partsOf(field.shown.model, path).fields.push(field);
    this.fields = [];
  }

  private partsOf(model: Model, path: string): AttributeParts {
    const byPath = this.byModel.get(model) ?? this.byModel.set(model, new Map()).get(model)!;
    let all = byPath.get(path);
    if (all === undefined) {
      const [attribute, row] = readPath(path);
      const about = this.shown.describe(model, attribute, this.form.context);
      byPath.set(path, (all = new AttributeParts(model, about, this.shown.usualId(model, attribute, row))));
    }
    return all;
  }
}
