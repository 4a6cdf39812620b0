/**
 * Where a piece of a string came from. `own` is a string literal in the template. `encoded` is the result of
 * `encodeURIComponent` or its like, and `query` that of `URLSearchParams.toString`.
 */
export type PieceKind = 'own' | 'value' | 'encoded' | 'query';

export interface Piece {
  kind: PieceKind;
  value: unknown;
}

/** Stands for a piece that is not the author's own, in the outline of a string. */
export const BLANK = '\0';

/** A string that a template's expression built, along with its pieces. Only an escaper that `readsPieces` gets one. */
export class BuiltString {
  constructor(
    readonly text: string,
    readonly pieces: readonly Piece[],
  ) {}

  /** The author's own text, with a `BLANK` for each other piece. */
  get outline(): string {
    return this.pieces.map(({ kind, value }) => (kind === 'own' ? value : BLANK)).join('');
  }
}

/**
 * Notes the pieces of a string while its expression runs. Generated code passes each piece through a method that
 * returns it unchanged, so the expression means what it did. Pieces count only if they add up to its result.
 */
export class PieceLog {
  private pieces: Piece[] = [];
  /** What a variable held before the assignment that is running. */
  private earlier: Piece[] = [];

  /** One that `isOptional` stands before `||` or `??`, and may be thrown away. */
  add<T>(value: T, kind: PieceKind, isOptional = false): T {
    if (value || (!isOptional && kind !== 'own')) this.pieces.push({ kind, value });
    return value;
  }

  /** Follows a value in a template literal with the text after it. */
  follow<T>(value: T, text: string): T {
    this.add(text, 'own');
    return value;
  }

  /** Adds the value of a variable that has a log of its own. */
  copy<T>(value: T, log: PieceLog | undefined, isOptional = false): T {
    const pieces = log === this ? this.earlier : (log?.pieces ?? []);
    if (value === '' && pieces.length === 0) return value;
    if (!addUpTo(value, pieces)) return this.add(value, 'value', isOptional);
    for (const piece of pieces) this.pieces.push(piece);
    return value;
  }

  restart(): void {
    this.earlier = this.pieces;
    this.pieces = [];
  }

  finish(value: unknown): unknown {
    return addUpTo(value, this.pieces) ? new BuiltString(value, this.pieces) : value;
  }
}

function addUpTo(value: unknown, pieces: Piece[]): value is string {
  if (typeof value !== 'string' || pieces.every(({ kind }) => kind === 'value')) return false;
  return pieces.map((piece) => String(piece.value)).join('') === value;
}
