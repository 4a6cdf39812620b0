import type { MaybePromise } from '../core/maybe-promise.js';
import type { MessageParams } from '../i18n/message.js';
import { type BrowserRule, type CheckName, type CheckOptions, checks } from './checks.js';
import type { Subject } from './subject.js';
import { Validator } from './validator.js';

/** The rule's own wording of an error, if it gave one, and Mullion's. */
export type Wording = readonly [given: string | undefined, own: string];

/** How one of the shared checks is run and reported. */
export interface CheckPlan<Name extends CheckName> {
  check: Name;
  options: CheckOptions[Name];
  /** By the kind of error. One that these options cannot cause is left out, or is false. */
  messages?: Record<string, Wording | false>;
  params?: MessageParams;
}

/** A validator whose judgement is one of the checks that the browser has too. */
export abstract class CheckValidator<Name extends CheckName = CheckName> extends Validator {
  /** @internal */
  abstract plan(subject: Subject): CheckPlan<Name>;

  /** @internal Whether its options mean the same in the browser, where they arrive as JSON and cannot be worked out. */
  get isPortable(): boolean {
    return true;
  }

  validate(subject: Subject): MaybePromise<void> {
    const plan = this.plan(subject);
    const outcome = checks[plan.check](subject.value, plan.options);
    if (outcome === undefined) return;
    if ('value' in outcome) subject.value = outcome.value;
    else subject.record(word(subject, plan.messages![outcome.error] as Wording, plan.params));
  }

  /** @internal */
  forBrowser(subject: Subject, order: number): BrowserRule | undefined {
    if (!this.clientValidation || this.when !== undefined || !this.isPortable) return undefined;
    const { check, options, messages = {}, params } = this.plan(subject);
    const worded = Object.entries(messages).flatMap(([kind, wording]) =>
      wording ? [[kind, word(subject, wording, { ...params, value: '{value}' })] as const] : [],
    );
    // What another attribute holds may be a password. The browser reads it from the form.
    const sent = 'attribute' in options ? { ...options, other: undefined } : options;
    return { check, options: sent, messages: Object.fromEntries(worded), skipOnEmpty: this.skipOnEmpty, order };
  }
}

function word(subject: Subject, [given, own]: Wording, params: MessageParams | undefined): string {
  return subject.word(given ?? own, params, given === undefined ? 'mullion' : undefined);
}

/** Whether a value comes back from JSON as it was. */
export function survivesJson(value: unknown): boolean {
  return value == null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}
