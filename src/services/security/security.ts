import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';
import { badArgument, errors, expectText } from '../errors.js';
import { hashPassword, verifyPassword } from './passwords.js';
import { randomToken, sameText } from './tokens.js';

const VERSION = '1.';
const SIGNATURE = VERSION.length + 43;
const SALT = 16;
const TAG = 16;

/** Passwords, random tokens, signatures and encryption. What it gives is safe in a URL, a password's hash aside. */
export class Security {
  readonly #findSecrets: () => readonly string[];
  #secrets: readonly string[] | undefined;

  /** @internal The first secret signs and encrypts. The others are old ones, which only read. */
  constructor(findSecrets: () => readonly string[]) {
    this.#findSecrets = findSecrets;
  }

  /** A salted scrypt hash. It is slow on purpose, and runs off the main thread. */
  async hashPassword(password: string): Promise<string> {
    expectText('A password', password);
    return hashPassword(password);
  }

  /** With no hash, as for an unknown user, it takes just as long to say no. */
  async verifyPassword(password: unknown, hash: string | null | undefined): Promise<boolean> {
    if (typeof password !== 'string') return false;
    if (hash == null || hash === '') return hashPassword(password).then(() => false);
    const isRight = await verifyPassword(password, hash);
    if (isRight !== undefined) return isRight;
    const remedy = 'Check that the password comes first, and that the column holds 100 characters.';
    throw errors.MULLION_UNREADABLE_DATA('The hash given to verifyPassword', 'is not from hashPassword', remedy);
  }

  randomToken(bytes = 32): string {
    if (!Number.isInteger(bytes) || bytes < 1 || bytes > 1024) throw badArgument('bytes', 'from 1 to 1024', bytes);
    return randomToken(bytes);
  }

  /** Compares a secret with a guess at it, in a time that gives nothing away. */
  equals(a: unknown, b: unknown): boolean {
    return typeof a === 'string' && typeof b === 'string' && sameText(a, b);
  }

  /** The text, still readable, with a signature in front. `unsign` must be given the same purpose. */
  sign(text: string, purpose = ''): string {
    expectText('The text to sign', text);
    return `${signature(this.#all[0]!, purpose, text)}.${text}`;
  }

  /** The text, or undefined if it was changed, or signed for another purpose. */
  unsign(signed: unknown, purpose = ''): string | undefined {
    if (typeof signed !== 'string' || signed[SIGNATURE] !== '.') return undefined;
    const [given, text] = [signed.slice(0, SIGNATURE), signed.slice(SIGNATURE + 1)];
    return this.#all.some((secret) => sameText(given, signature(secret, purpose, text))) ? text : undefined;
  }

  /** AES-256-GCM. `decrypt` must be given the same purpose. */
  encrypt(text: string, purpose = ''): string {
    expectText('The text to encrypt', text);
    const salt = randomBytes(SALT);
    const cipher = createCipheriv('aes-256-gcm', ...keyAndNonce(this.#all[0]!, salt));
    cipher.setAAD(Buffer.from(purpose));
    const parts = [salt, cipher.update(text, 'utf8'), cipher.final(), cipher.getAuthTag()];
    return VERSION + Buffer.concat(parts).toString('base64url');
  }

  /** The text, or undefined if it was changed, or encrypted for another purpose. */
  decrypt(encrypted: unknown, purpose = ''): string | undefined {
    if (typeof encrypted !== 'string') return undefined;
    const bytes = Buffer.from(encrypted.slice(VERSION.length), 'base64url');
    // Node's decoder skips what it does not know, so many texts give the same bytes.
    if (bytes.length < SALT + TAG || encrypted !== VERSION + bytes.toString('base64url')) return undefined;
    for (const secret of this.#all) {
      const decipher = createDecipheriv('aes-256-gcm', ...keyAndNonce(secret, bytes.subarray(0, SALT)));
      decipher.setAAD(Buffer.from(purpose)).setAuthTag(bytes.subarray(-TAG));
      try {
        return Buffer.concat([decipher.update(bytes.subarray(SALT, -TAG)), decipher.final()]).toString();
      } catch {
        // It may be an older secret's.
      }
    }
    return undefined;
  }

  get #all(): readonly string[] {
    return (this.#secrets ??= this.#findSecrets());
  }
}

function signature(secret: string, purpose: string, text: string): string {
  const key = createHmac('sha256', secret).update(`mullion sign ${purpose}`).digest();
  return VERSION + createHmac('sha256', key).update(text).digest('base64url');
}

/** A key for each message, so that there is no limit to how many one secret may encrypt. */
function keyAndNonce(secret: string, salt: Buffer): [Buffer, Buffer] {
  const bytes = Buffer.from(hkdfSync('sha256', secret, salt, 'mullion encrypt', 44));
  return [bytes.subarray(0, 32), bytes.subarray(32)];
}
