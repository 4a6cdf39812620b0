import { isEmpty } from '../checks.js';
import type { Subject } from '../subject.js';
import { expectOption, INVALID, Validator } from '../validator.js';

export abstract class LookupValidator extends Validator {
  /** Gives, or promises, what it found. Anything falsy, or an empty list, means that it found nothing. */
  lookup: (value: string, subject: Subject) => unknown = undefined!;

  override init(): void {
    expectOption(typeof this.lookup === 'function', 'lookup', 'a function that finds a value');
  }

  /** Undefined for anything but text or a number, which never reaches a query: `{ $ne: '' }` would find everything. */
  protected async finds(value: unknown, subject: Subject): Promise<boolean | undefined> {
    if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'bigint') return undefined;
    const found = await this.lookup(String(value), subject);
    return Boolean(found) && !isEmpty(found);
  }
}

export class UniqueValidator extends LookupValidator {
  async validate(subject: Subject): Promise<void> {
    const found = await this.finds(subject.value, subject);
    if (found !== false) this.fail(subject, found ? '{attribute} is already taken.' : INVALID);
  }
}

export class ExistValidator extends LookupValidator {
  /** Accepts a list, each of whose items is looked up. */
  allowArray = false;

  override get takesStructures(): boolean {
    return this.allowArray;
  }

  async validate(subject: Subject): Promise<void> {
    const { value } = subject;
    for (const item of new Set<unknown>(this.allowArray && Array.isArray(value) ? value : [value])) {
      const found = await this.finds(item, subject);
      if (!found) return this.fail(subject, found === false ? '{attribute} was not found.' : INVALID);
    }
  }
}
