import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { Visit } from '../visit.js';
import { isToken, randomToken } from './tokens.js';

const BYTES = 32;
const MASKED = /^[\w-]{86}$/;

/**
 * A visitor's defence against forged requests: a random key in a cookie, which a request must also hold in its body or a
 * header. Another site can make the browser send the cookie, but cannot read it.
 */
export class Csrf {
  #token: string | undefined;
  #newKey: string | undefined;

  constructor(private readonly visit: Visit) {}

  /** Masked anew for each request, so that the size of a compressed page gives nothing away. */
  get token(): string {
    if (this.#token !== undefined) return this.#token;
    const key = this.#newKey ?? this.#sentKey ?? this.renew();
    const mask = randomBytes(BYTES);
    return (this.#token = Buffer.concat([mask, xor(mask, Buffer.from(key, 'base64url'))]).toString('base64url'));
  }

  /** Makes every earlier token worthless. */
  renew(): string {
    const key = randomToken(BYTES);
    this.visit.setCookie('csrf', key);
    this.#token = undefined;
    return (this.#newKey = key);
  }

  /** What is wrong with a request's token, if anything is. */
  check(token: unknown): 'no token' | 'no cookie' | 'wrong token' | undefined {
    const key = this.#sentKey;
    if (token == null || token === '') return 'no token';
    if (key === undefined) return 'no cookie';
    if (typeof token !== 'string' || !MASKED.test(token)) return 'wrong token';
    const bytes = Buffer.from(token, 'base64url');
    const unmasked = Buffer.from(xor(bytes.subarray(0, BYTES), bytes.subarray(BYTES)).toString('base64url'));
    // The last character has bits to spare, which decoding drops.
    const isExact = bytes.toString('base64url') === token;
    return isExact && timingSafeEqual(unmasked, Buffer.from(key)) ? undefined : 'wrong token';
  }

  get #sentKey(): string | undefined {
    const key = this.visit.cookie('csrf');
    // One that no token could match is replaced, or it would lock its holder out.
    return isToken(key) && Buffer.from(key, 'base64url').toString('base64url') === key ? key : undefined;
  }
}

function xor(a: Buffer, b: Buffer): Buffer {
  return Buffer.from(a.map((byte, at) => byte ^ b[at]!));
}
