import { Subject } from '../subject.js';
import { INVALID, Validator } from '../validator.js';

/** One item of a list. It keeps its first error to itself. */
class Item extends Subject {
  error: string | undefined;

  constructor(
    whole: Subject,
    private readonly items: unknown[],
    private readonly index: number,
  ) {
    super(whole.model, whole.attribute, whole.context);
  }

  override get value(): unknown {
    return this.items[this.index];
  }

  override set value(value: unknown) {
    this.items[this.index] = value;
  }

  override record(message: string): void {
    this.error ??= message;
  }
}

export class EachValidator extends Validator {
  /** False reports this rule's `message` in place of the inner rule's. */
  allowMessageFromRule = true;
  readonly #inner: Validator;

  constructor(inner: Validator) {
    super();
    this.#inner = inner;
  }

  override get changesValue(): boolean {
    return this.#inner.changesValue;
  }

  override get takesStructures(): boolean {
    return true;
  }

  async validate(subject: Subject): Promise<void> {
    const { value, model, attribute } = subject;
    if (!Array.isArray(value)) return this.fail(subject, INVALID);
    const items = [...(value as unknown[])];
    const countErrors = (): number => model.getErrors(attribute).length;
    const before = countErrors();
    for (let index = 0; index < items.length; index++) {
      const item = new Item(subject, items, index);
      await this.#inner.apply(item);
      if (item.error !== undefined) {
        return this.allowMessageFromRule ? subject.record(item.error) : this.fail(subject, INVALID);
      }
      // A method of the model adds its errors to the model itself.
      if (countErrors() > before) return;
    }
    subject.value = items;
  }
}
