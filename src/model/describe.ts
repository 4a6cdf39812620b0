import { expectAttribute, kindOf } from './attributes.js';
import type { Kind } from './checks.js';
import { localeOf, type ValidationContext } from './context.js';
import type { Model } from './model.js';
import { type Step, stepsOf } from './rules.js';
import { Subject } from './subject.js';
import type { Validator } from './validator.js';
import { BooleanValidator, InValidator, RequiredValidator } from './validators/choices.js';
import { DateValidator } from './validators/date.js';
import { FileValidator } from './validators/file.js';
import { NumberValidator } from './validators/numbers.js';
import { EmailValidator, UrlValidator } from './validators/text.js';

/** What a model says of its attributes, for a widget that makes inputs. It reads the model's rules once. */
export class ModelDescription {
  readonly #model: Model;
  readonly #context: ValidationContext;
  #steps: Step[] | undefined;

  /** @internal */
  constructor(model: Model, context: ValidationContext) {
    this.#model = model;
    this.#context = context;
  }

  /** Throws if the model has no such attribute. */
  attribute(name: string): AttributeDescription {
    expectAttribute(this.#model, name);
    const subject = new Subject(this.#model, name, this.#context);
    return new AttributeDescription(subject, (this.#steps ??= stepsOf(this.#model)));
  }
}

/** One attribute, under the rules of the model's scenario. */
export class AttributeDescription {
  /** @internal */
  readonly subject: Subject;
  /** @internal Those of the whole model. */
  readonly steps: Step[];
  readonly #validators: Validator[];

  /** @internal */
  constructor(subject: Subject, steps: Step[]) {
    this.subject = subject;
    this.steps = steps;
    this.#validators = steps.filter((step) => step.attribute === subject.attribute).map(({ validator }) => validator);
  }

  get name(): string {
    return this.subject.attribute;
  }

  get value(): unknown {
    return this.subject.value;
  }

  /** The label, translated. */
  get label(): string {
    return this.subject.label;
  }

  /** The hint, translated, or `''`. */
  get hint(): string {
    const { model, context } = this.subject;
    return localeOf(context).t(model.getAttributeHint(this.name));
  }

  /** What the attribute is meant to hold, going by its value before any input was loaded. */
  get kind(): Kind | undefined {
    return kindOf(this.subject.model, this.name);
  }

  /** Whether a rule without a `when` demands a value. */
  get required(): boolean {
    return this.#validators.some(
      (rule) =>
        rule.when === undefined &&
        (rule instanceof RequiredValidator || (rule instanceof FileValidator && rule.minFiles > 0)),
    );
  }

  /** Set if a rule demands a bare email address, or a URL. */
  get textType(): 'email' | 'url' | undefined {
    if (this.#find(EmailValidator)?.allowName === false) return 'email';
    return this.#find(UrlValidator) && 'url';
  }

  /** The format of its `date` rule, such as `yyyy-MM-dd`. */
  get dateFormat(): string | undefined {
    return this.#find(DateValidator)?.format;
  }

  /** The two values of its `boolean` rule. */
  get boolean(): { trueValue: string | number | boolean; falseValue: string | number | boolean } | undefined {
    const rule = this.#find(BooleanValidator);
    return rule && { trueValue: rule.trueValue, falseValue: rule.falseValue };
  }

  /** Whether it starts as a number, or has a `number` or an `integer` rule. */
  get isNumeric(): boolean {
    return this.kind === 'number' || this.#find(NumberValidator) !== undefined;
  }

  /** Whether an `in` rule lists the values that it may have. */
  get isChoice(): boolean {
    return this.#validators.some((rule) => rule instanceof InValidator && !rule.not);
  }

  /** The attributes of a file input that follow from its `file` rule. */
  get file(): { accept: string | undefined; multiple: boolean } | undefined {
    const rule = this.#find(FileValidator);
    return rule && { accept: rule.accept || undefined, multiple: rule.maxFiles > 1 };
  }

  #find<V extends Validator>(Class: new () => V): V | undefined {
    return this.#validators.find((validator) => validator instanceof Class) as V | undefined;
  }
}
