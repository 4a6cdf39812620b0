import path from 'node:path';
import type { MullionError } from '../../core/errors.js';
import { isMullions } from '../../view/files/view-roots.js';
import { pathBelow } from '../../view/files/view-space.js';
import type { Position, Source } from '../../view/compiler/source.js';

export type Severity = 'error' | 'warning';

export interface Finding {
  severity: Severity;
  code: string;
  message: string;
  /** Relative to the site, when it is inside it. */
  file: string;
  line: number;
  column: number;
  /** The source line, with a caret under the place. */
  excerpt: string;
}

/** What a check has found, each thing once. */
export class Findings {
  /** Whether what only inference finds is an error. */
  isStrict = false;
  private readonly found = new Map<string, Finding>();

  constructor(
    private readonly basePath: string,
    /** The only files whose findings will be read. A check may then pass over the others, to save time. */
    readonly focus?: ReadonlySet<string>,
  ) {}

  wants(file: string): boolean {
    return this.focus?.has(file) !== false && this.owns(file);
  }

  /** Whether a file is the site's to mend: not a package's, and not Mullion's unless Mullion is what is checked. */
  owns(file: string): boolean {
    if (!path.isAbsolute(file)) return false;
    const inside = pathBelow(this.basePath, file);
    return (inside !== undefined || !isMullions(file)) && !(inside ?? file).split(/[\\/]/).includes('node_modules');
  }

  error(error: MullionError, source: Source, at: number): void {
    this.add('error', error, source, at);
  }

  warn(error: MullionError, source: Source, at: number): void {
    this.add('warning', error, source, at);
  }

  /** For what only inference finds. It is a warning, because the site's author never asked for it to be checked. */
  infer(error: MullionError, source: Source, at: number): void {
    this.add(this.isStrict ? 'error' : 'warning', error, source, at);
  }

  add(severity: Severity, error: Pick<MullionError, 'code' | 'message'>, source: Source, at: number): void {
    if (this.owns(source.file)) this.insist(severity, error, source, at);
  }

  /** As `add`, wherever the file is. */
  insist(
    severity: Severity,
    { code, message }: Pick<MullionError, 'code' | 'message'>,
    source: Source,
    at: number,
  ): void {
    const { line, column } = source.position(at);
    const excerpt = source.text && source.excerpt(at);
    const finding = { severity, code, message, file: source.shownAs, line, column, excerpt };
    this.found.set(`${source.file}:${at}:${message}`, finding);
  }

  /** Whether an error has been found from one offset to another. */
  hasErrorIn(source: Source, start: number, end: number): boolean {
    const [from, to] = [source.position(start), source.position(end)];
    const isBefore = (a: Position, b: Position): boolean => (a.line - b.line || a.column - b.column) <= 0;
    return [...this.found.values()].some(
      (each) => each.severity === 'error' && each.file === source.shownAs && isBefore(from, each) && isBefore(each, to),
    );
  }

  /** By file, and from the top of each. */
  sorted(): Finding[] {
    return [...this.found.values()].sort(
      (a, b) => Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column,
    );
  }
}
