import type { MaybePromise } from '../../core/maybe-promise.js';
import type { Model } from '../forward-types.js';
import type { Subject } from '../subject.js';
import { INVALID, Validator, type Verdict } from '../validator.js';

/** A method of the model, or a function that is called as one. `params` are the rule's own options. */
export type InlineRule<M extends Model = Model> = (
  this: M,
  attribute: string,
  params: Record<string, unknown>,
  subject: Subject<M>,
) => MaybePromise<Verdict>;

/** A schema from Zod, Valibot or any other library that follows standardschema.dev. */
export interface StandardSchema {
  readonly '~standard': {
    readonly validate: (
      value: unknown,
    ) => MaybePromise<{ readonly value?: unknown; readonly issues?: readonly { readonly message: string }[] }>;
  };
}

/** A schema reports every item of a long list. */
const MOST_ISSUES = 10;

export class InlineValidator extends Validator {
  readonly #rule: InlineRule;
  readonly #params: Record<string, unknown>;

  constructor(rule: InlineRule, params: Record<string, unknown>) {
    super();
    this.#rule = rule;
    this.#params = params;
  }

  async validate(subject: Subject): Promise<Verdict> {
    const verdict = await this.#rule.call(subject.model, subject.attribute, this.#params, subject);
    return verdict === false ? this.fail(subject, INVALID, this.#params) : verdict;
  }
}

export class SchemaValidator extends Validator {
  // The schema says whether an empty value will do.
  override skipOnEmpty = false;
  readonly #schema: StandardSchema;

  constructor(schema: StandardSchema) {
    super();
    this.#schema = schema;
  }

  override get changesValue(): boolean {
    return true;
  }

  override get takesStructures(): boolean {
    return true;
  }

  async validate(subject: Subject): Promise<Verdict> {
    const { value, issues } = await this.#schema['~standard'].validate(subject.value);
    if (issues === undefined) subject.value = value;
    else if (this.message !== undefined || issues.length === 0) return false;
    else for (const text of new Set(issues.slice(0, MOST_ISSUES).map(({ message }) => message))) subject.addText(text);
  }
}
