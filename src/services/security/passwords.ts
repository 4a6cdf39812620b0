import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

interface Cost {
  /** The logarithm of scrypt's N. */
  ln: number;
  r: number;
  p: number;
}

// One of OWASP's equivalent settings, at 32 MB for each hash under way.
const COST: Cost = { ln: 15, r: 8, p: 3 };
const MOST_MEMORY = 256 * 1024 * 1024;
/** The PHC string format, which names its algorithm and cost, so that both can change. */
const FORMAT = /^\$scrypt\$ln=([1-9]\d?),r=([1-9]\d?),p=([1-9]\d?)\$([A-Za-z\d+/]{22})\$([A-Za-z\d+/]{43})$/;

function derive(password: string, salt: Buffer, { ln, r, p }: Cost): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Keyboards differ in how they compose the same letters.
    scrypt(password.normalize('NFKC'), salt, 32, { N: 2 ** ln, r, p, maxmem: MOST_MEMORY }, (error, key) =>
      error === null ? resolve(key) : reject(error),
    );
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const parts = [salt, await derive(password, salt, COST)].map((bytes) => bytes.toString('base64').replace(/=+$/, ''));
  return `$scrypt$ln=${COST.ln},r=${COST.r},p=${COST.p}$${parts.join('$')}`;
}

/** Undefined if the hash is not one of these. */
export async function verifyPassword(password: string, hash: string): Promise<boolean | undefined> {
  const [, ln, r, p, salt, key] = FORMAT.exec(hash) ?? [];
  const cost = { ln: Number(ln), r: Number(r), p: Number(p) };
  if (salt === undefined || 128 * cost.r * 2 ** cost.ln >= MOST_MEMORY) return undefined;
  return timingSafeEqual(await derive(password, Buffer.from(salt, 'base64'), cost), Buffer.from(key!, 'base64'));
}
