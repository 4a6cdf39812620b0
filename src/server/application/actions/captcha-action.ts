import { randomInt } from 'node:crypto';
import { errors } from '../../../core/errors.js';
import { CHALLENGE, type Challenge } from '../../../model/validators/captcha.js';
import { GLYPHS } from '../../../services/captcha/glyphs.js';
import { drawCode } from '../../../services/captcha/picture.js';
import { randomToken } from '../../../services/security/tokens.js';
import { Action } from './action.js';
import type { Params } from './params.js';

const DIGITS = [...'0123456789'];

/** Gives the `Captcha` widget its picture, and the question in words that can stand for it. */
export class CaptchaAction extends Action {
  /** How many characters the picture has. */
  length = 6;
  /** How many seconds a visitor has to answer. */
  ttl = 1_800;
  /** For tests: an answer that is always right. */
  fixedCode: string | undefined = undefined;

  async run(params: Params): Promise<string | Buffer> {
    const { session, response } = this.controller;
    let challenge = params.boolean('refresh', false) ? undefined : await session.record.get<Challenge>(CHALLENGE);
    if (challenge === undefined || challenge.expires <= Date.now()) {
      await session.record.set(CHALLENGE, (challenge = this.#newChallenge()));
    }
    response.headers.set('cache-control', 'no-store');
    if (params.boolean('text', false)) return this.#question(challenge.digits);
    response.headers.set('content-type', 'image/png');
    return drawCode(challenge.code, challenge.seed);
  }

  #newChallenge(): Challenge {
    const { length, ttl, fixedCode } = this;
    if (!Number.isInteger(length) || length < 4 || length > 12) {
      throw errors.MULLION_BAD_OPTION('CaptchaAction.length', 'must be a whole number from 4 to 12.');
    }
    const pick = (choices: string[]): string =>
      Array.from({ length }, () => choices[randomInt(choices.length)]).join('');
    return {
      code: fixedCode?.toUpperCase() ?? pick(Object.keys(GLYPHS)),
      digits: pick(DIGITS),
      seed: randomToken(),
      expires: Date.now() + ttl * 1000,
    };
  }

  #question(digits: string): string {
    const { t } = this.controller;
    const names = t('mullion', 'zero, one, two, three, four, five, six, seven, eight, nine').split(/[,，、]/);
    const words = [...digits].map((digit) => names[Number(digit)]?.trim() ?? digit).join(', ');
    return t('mullion', 'Type these numbers as digits: {words}.', { words });
  }
}
