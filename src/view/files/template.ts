import { isUtf8 } from 'node:buffer';
import type { MullionError } from '../../core/errors.js';
import { decodeText, normalizeText } from '../../core/text-file.js';
import type { Syntax } from '../../html/context/flow.js';
import { errors } from '../../html/errors.js';
import type { Report } from '../../html/output.js';
import { compile, type Compiled, type CompileOptions } from '../compiler/compile.js';
import { MAX_TEMPLATE_BYTES } from '../compiler/limits.js';
import { Source } from '../compiler/source.js';
import { isCodeFile } from './view-endings.js';

export interface TemplateOptions extends CompileOptions {
  warn: (message: string) => void;
  viewExt?: string;
  /** The endings besides `.ejs` of views in EJS's syntax. */
  ejsEndings?: readonly string[];
  /** The directives that a `.ejs` view has in place of the others, or besides them. */
  ejsDirectives?: CompileOptions['directives'];
}

/** By a view's name or file. */
export function syntaxOf(name: string): Syntax {
  return (/\.(txt|xml)(?:\.eta|\.ejs)?$/.exec(name)?.[1] as Syntax | undefined) ?? 'html';
}

/** A template's text, its file's bytes, or the size of a file that is too large to read. */
export type Content = string | Buffer | number;

/** One template. It is decoded and compiled on first use, and a failure is remembered as a success is. */
export class Template {
  readonly syntax: Syntax;
  readonly isEjs: boolean;
  source: Source;
  /** Its code, once compiled, if that needs nothing prepared and never waits, and so can share its caller's output. */
  inline: Compiled['run'] | undefined;
  private result: Compiled | undefined;
  private failure: { error: unknown; at: number } | undefined;
  private readonly reported = new Set<string>();

  constructor(
    file: string,
    shownAs: string,
    readonly content: Content,
    readonly options: TemplateOptions,
  ) {
    this.isEjs = options.dialect === 'ejs';
    // EJS gives entities to the values in a file of any kind, and the code in a script is escaped as a script's.
    const isOther = this.isEjs && (isCodeFile(file) || file.endsWith('.txt'));
    this.syntax = options.within ? 'html' : isOther ? 'xml' : syntaxOf(file);
    this.source = new Source(file, shownAs, '');
  }

  get compiled(): Compiled {
    return this.result ?? this.compile();
  }

  /** Its source, without compiling it. What cannot be read is left out, since compiling reports that. */
  get text(): string {
    try {
      if (this.source.text === '') this.decode();
    } catch {
      // `source` has what could be read.
    }
    return this.source.text;
  }

  /** Where in the source an error came from, if that can be told. */
  offsetOf(error: unknown): number | undefined {
    return this.failure?.at ?? this.result?.offsetOf(error);
  }

  /** Logs a problem at one place in the source, the first time only. */
  report(at: number, problem: string | MullionError): void {
    const isCoded = typeof problem !== 'string';
    const key = isCoded ? `${at} ${problem.code}` : `${at}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    this.options.warn(`${this.source.describe(at)}: ${isCoded ? `${problem.code}: ${problem.message}` : problem}`);
  }

  private compile(): Compiled {
    if (this.failure !== undefined) throw this.failure.error;
    const reporter = (at: number): Report => this.report.bind(this, at);
    try {
      this.decode();
      this.result = compile(this.source, this.syntax, this.options, reporter);
      if (this.syntax !== 'txt' && !this.result.mayWait && !this.result.needsClient) this.inline = this.result.run;
      for (const { at, error } of this.result.mistakes) this.report(at, error);
      return this.result;
    } catch (error) {
      this.failure = { error, at: (error as { at?: number }).at ?? 0 };
      throw error;
    }
  }

  private decode(): void {
    const { content } = this;
    const { file, shownAs } = this.source;
    const size = typeof content === 'number' ? content : Buffer.byteLength(content);
    if (typeof content === 'number' || size > MAX_TEMPLATE_BYTES) {
      throw errors.MULLION_TEMPLATE_TOO_LARGE(`${size} bytes`, MAX_TEMPLATE_BYTES);
    }
    try {
      this.source = new Source(
        file,
        shownAs,
        typeof content === 'string' ? normalizeText(content) : decodeText(content, shownAs),
        this.isEjs && Buffer.isBuffer(content) && content.includes('\r') && isUtf8(content)
          ? content.toString()
          : undefined,
      );
    } catch (error) {
      // The part that could be read is enough to point at the first byte that could not.
      const { readable } = error as { readable: string };
      this.source = new Source(file, shownAs, readable);
      throw Object.assign(error as Error, { at: readable.length });
    }
  }
}
