import { errors } from '../errors.js';
import { stateOf } from '../state.js';
import type { Subject } from '../subject.js';
import { Validator } from '../validator.js';

/** The session's field for the challenge that its visitor has been set. */
export const CHALLENGE = 'captcha';

export interface Challenge {
  /** What the picture shows. */
  code: string;
  /** The answer to the question in words. */
  digits: string;
  /** Decides how the picture is bent. */
  seed: string;
  /** By `Date.now`. */
  expires: number;
}

interface Session {
  record: { take(field: string): Promise<Challenge | undefined> };
}

/** By a request's session, so that the request may validate again. */
const taken = new WeakMap<Session, Promise<Challenge | undefined>>();

/** Checks the answer to the `Captcha` widget. Right or wrong, an answer uses the challenge up. */
export class CaptchaValidator extends Validator {
  override skipOnEmpty = false;

  async validate(subject: Subject): Promise<void> {
    // Judging as the visitor types would either spend the challenge, or allow any number of guesses.
    const { isTrial, errors: found } = stateOf(subject.model);
    // So it fails without a message, and what waits for `!hasErrors()`, such as a password's check, is not run.
    if (isTrial) return void found.set(subject.attribute, []);
    const { session } = subject.context as { session?: Session };
    if (session === undefined) throw errors.MULLION_RULE_NEEDS_CONTEXT('captcha', 'the session');
    if (!taken.has(session)) taken.set(session, session.record.take(CHALLENGE));
    const challenge = await taken.get(session);
    const { value } = subject;
    const isText = typeof value === 'string' || typeof value === 'number';
    const answer = isText ? String(value).slice(0, 100).normalize('NFKC').replace(/[\s,]/g, '').toUpperCase() : '';
    const isLive = challenge !== undefined && challenge.expires > Date.now();
    if (isLive && answer !== '' && (answer === challenge.code || answer === challenge.digits)) return;
    this.fail(
      subject,
      isLive ? '{attribute} is wrong. Try this new one.' : '{attribute} has expired. Try this new one.',
    );
  }
}
