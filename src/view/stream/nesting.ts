import type { Html } from '../../html/html.js';

const TAGS = /<(\/?)(?:(svg|math|template|noscript|select)|(table|thead|tbody|tfoot|tr|td|th|caption))(?![\w-])/gi;
const TABLE_PART = /^\s*<(?:thead|tbody|tfoot|tr|td|th|caption|colgroup|col|template|script|!--)(?![a-z])/i;

/** Where a stream stands among the elements that limit what can be put in them. */
export class Nesting {
  #enclosing = 0;

  /** `between` is set inside a table but outside its cells. */
  constructor(private between?: 'rows' | 'cells') {}

  /** Whether an element is open in which a script cannot find an anchor, or put one's content. */
  get isEnclosed(): boolean {
    return this.#enclosing > 0;
  }

  /** For content that is written apart, and will stand here. */
  branch(): Nesting {
    return new Nesting(this.between);
  }

  read(markup: string): void {
    for (const [, closes, enclosing, part] of markup.matchAll(TAGS)) {
      if (enclosing !== undefined) this.#enclosing = Math.max(0, this.#enclosing + (closes ? -1 : 1));
      else this.between = standingAfter(`${closes}${part!.toLowerCase()}`);
    }
  }

  /** The tags that a fallback needs round it. A browser moves loose content out of a table, where it would stay. */
  cellFor(fallback: Html): [open: string, close: string] {
    if (this.between === undefined) return ['', ''];
    const pieces = Array.from(fallback.pieces(), (piece) => (Buffer.isBuffer(piece) ? piece.toString() : piece));
    const first = pieces.find((piece) => typeof piece !== 'string' || /\S/.test(piece));
    // What a part that is not ready will start with is unknown.
    if (typeof first !== 'string' || TABLE_PART.test(first)) return ['', ''];
    return this.between === 'rows' ? ['<tr><td>', '</td></tr>'] : ['<td>', '</td>'];
  }
}

function standingAfter(tag: string): 'rows' | 'cells' | undefined {
  if (['td', 'th', 'caption', '/table'].includes(tag)) return undefined;
  return ['tr', '/td', '/th'].includes(tag) ? 'cells' : 'rows';
}
