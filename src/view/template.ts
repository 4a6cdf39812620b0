import { decodeText, normalizeText } from '../core/text-file.js';
import type { Syntax } from '../html/context/flow.js';
import type { Report } from '../html/output.js';
import { compile, type Compiled, type CompileOptions } from './compiler/compile.js';
import { errors } from './errors.js';
import { Source } from './source.js';

export const MAX_TEMPLATE_BYTES = 5 * 1024 * 1024;

const CLIENT_ATTRIBUTES = /\bdata(?:-|:\s*\{\s*)(?:confirm|method)\b/;
const METHOD_ATTRIBUTE = /\bdata(?:-|:\s*\{[^{}]{0,500})method\b/;

export interface TemplateOptions extends CompileOptions {
  warn: (message: string) => void;
}

/** By a view's name or file. */
export function syntaxOf(name: string): Syntax {
  return (/\.(txt|xml)(?:\.eta)?$/.exec(name)?.[1] as Syntax | undefined) ?? 'html';
}

/** A template's text, its file's bytes, or the size of a file that is too large to read. */
export type Content = string | Buffer | number;

/** One template. It is decoded and compiled on first use, and a failure is remembered as a success is. */
export class Template {
  readonly syntax: Syntax;
  source: Source;
  /** Whether it mentions an attribute that the client script acts on. It is known once `run` has been read. */
  needsClient = false;
  /** Whether it mentions `data-method`, and whether `$user`. They too are known once `run` has been read. */
  needsToken = false;
  needsUser = false;
  private compiled: Compiled | undefined;
  private failure: { error: unknown; at: number } | undefined;
  private readonly reported = new Set<number>();

  constructor(
    file: string,
    shownAs: string,
    readonly content: Content,
    readonly options: TemplateOptions,
  ) {
    this.syntax = syntaxOf(file);
    this.source = new Source(file, shownAs, '');
  }

  get run(): Compiled['run'] {
    return (this.compiled ?? this.compile()).run;
  }

  /** Where in the source an error came from, if that can be told. */
  offsetOf(error: unknown): number | undefined {
    return this.failure?.at ?? this.compiled?.offsetOf(error);
  }

  /** Logs a problem at one place in the source, the first time only. */
  report(at: number, problem: string): void {
    if (this.reported.has(at)) return;
    this.reported.add(at);
    this.options.warn(`${this.source.describe(at)}: ${problem}`);
  }

  private compile(): Compiled {
    if (this.failure !== undefined) throw this.failure.error;
    const reporter = (at: number): Report => this.report.bind(this, at);
    try {
      const text = this.decode();
      this.needsClient = this.syntax === 'html' && CLIENT_ATTRIBUTES.test(text);
      this.needsToken = this.needsClient && METHOD_ATTRIBUTE.test(text);
      this.needsUser = /\$user\b/.test(text);
      return (this.compiled = compile(text, this.syntax, this.options, reporter));
    } catch (error) {
      this.failure = { error, at: (error as { at?: number }).at ?? 0 };
      throw error;
    }
  }

  private decode(): string {
    const { content } = this;
    const { file, shownAs } = this.source;
    const size = typeof content === 'number' ? content : Buffer.byteLength(content);
    if (typeof content === 'number' || size > MAX_TEMPLATE_BYTES) {
      throw errors.MULLION_TEMPLATE_TOO_LARGE(size, MAX_TEMPLATE_BYTES);
    }
    try {
      this.source = new Source(
        file,
        shownAs,
        typeof content === 'string' ? normalizeText(content) : decodeText(content, shownAs),
      );
      return this.source.text;
    } catch (error) {
      // The part that could be read is enough to point at the first byte that could not.
      const { readable } = error as { readable: string };
      this.source = new Source(file, shownAs, readable);
      throw Object.assign(error as Error, { at: readable.length });
    }
  }
}
