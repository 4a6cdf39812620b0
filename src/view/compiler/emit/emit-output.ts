import type { Step } from '../../../html/context/flow.js';
import { escapeText } from '../../../html/escape-text.js';
import type { Report } from '../../../html/output.js';
import { asPlainText } from '../../../html/phrase.js';
import { type PartCall, PartText } from '../../parts/part-printer.js';
import type { Constants } from './constants.js';

const METHODS = {
  text: 'print',
  raw: 'printRaw',
  'every string': 'printValue',
  'a path from the root': 'printUrl',
  other: 'printEscaped',
};

/** Turns the analyser's steps into calls on the current output, `$$r.out`. */
export class OutputEmitter {
  /** Static markup that is not yet written. It rides along with the next value, which saves a call. */
  private held = '';
  /** What is held before that, if it has parts that only the theme decides. */
  private heldParts: (string | PartCall)[] = [];
  hasLandmarks = false;

  constructor(
    private readonly constants: Constants,
    private readonly reporter: (at: number) => Report,
    private readonly isPlainText: boolean,
  ) {}

  /** The calls for a piece of text. */
  text(steps: Step[]): string[] {
    return steps.flatMap((step) => this.calls(step));
  }

  /**
   * The code on either side of an output's expression. An `inert` one cannot write or move the output, so it is
   * evaluated as an argument. Any other runs between what comes before it and its own value.
   */
  around(steps: Step[], at: number, inert: boolean): [before: string, after: string] {
    const index = steps.findIndex((step) => step.kind === 'value');
    const { escape, mayBeFirst, inCodeTag, hasIntegrity } = steps[index] as Step & { kind: 'value' };
    const mark = `$$f.at=${at}`;
    const checks =
      (mayBeFirst ? ',$$v=$$r.out.keepLineBreak($$v,$$f)' : '') +
      (inCodeTag ? ',$$f.checkCodeAttributes($$v)' : '') +
      (hasIntegrity ? ',$$v=$$f.originalUrl($$v)' : '');
    const isArgument = inert && checks === '';
    const before = [...this.text(steps.slice(0, index)), ...(isArgument ? [] : this.flush()), mark].join();

    const method = METHODS[typeof escape === 'string' ? escape : (escape.treatsAsText ?? 'other')];
    const convert = this.isPlainText ? `${this.constants.name(asPlainText, 'asPlainText')}(` : '';
    const open = `$$r.out.${method}(${this.take()},${convert}`;
    const escaper = typeof escape === 'string' ? '' : `,${this.constants.name(escape, 'escape')},${this.report(at)}`;
    const after = [`${convert && ')'}${escaper},$$f)`, ...this.text(steps.slice(index + 1))].join();
    return isArgument ? [`${before},${open}`, after] : [`${before},$$v=`, `,${mark}${checks},${open}$$v${after}`];
  }

  /** As `around`, for a directive that stands as a statement. One that has written to the output itself returns nothing. */
  aroundDirective(steps: Step[], at: number): [before: string, after: string] {
    const [first, ...others] = steps;
    if (first?.kind !== 'value' || first.escape !== 'text' || first.mayBeFirst || others.length > 0)
      return this.around(steps, at, false);
    return [[...this.flush(), `$$f.at=${at}`, '($$v='].join(), `)!==undefined&&($$f.at=${at},$$r.out.put($$v,$$f))`];
  }

  /** For an output that is one of two string literals: the static text for each. Undefined if they need an escaper's checks. */
  choices(steps: Step[], literals: string[]): string[] | undefined {
    const [first, ...others] = steps;
    if (first?.kind !== 'value' || first.mayBeFirst || others.length > 0) return undefined;
    const { escape } = first;
    if (escape !== 'text' && (escape === 'raw' || escape.treatsAsText !== 'every string')) return undefined;
    const texts = literals.map((text) => this.heldWith(escapeText(text)));
    this.release();
    return texts;
  }

  /** Holds a part whose arguments are all literals, as if it were text. */
  holdPart(call: PartCall): void {
    this.heldParts.push(this.held, call);
    this.held = '';
  }

  /** Hands over the held text, to code that writes it itself. If it has parts, the calls write it. */
  takeText(): [calls: string[], text: string] {
    const calls = this.heldParts.length > 0 ? this.flush() : [];
    const { held } = this;
    this.release();
    return [calls, held];
  }

  flush(): string[] {
    return this.held === '' && this.heldParts.length === 0 ? [] : [`$$r.out.writeStatic(${this.take()})`];
  }

  private calls(step: Step): string[] {
    switch (step.kind) {
      case 'markup':
        return this.markup(step.text);
      case 'open':
        return [...this.flush(), '$$r.out.openGroup()'];
      case 'close': {
        const judge = this.constants.name(step.judge, 'judge');
        return [...this.flush(), `$$r.out.closeGroup(${judge},${this.report(step.at)},$$f)`];
      }
      case 'landmark':
        this.hasLandmarks = true;
        return [...this.flush(), `$$f.landmark("${step.name}")`];
      case 'nonce':
        return [...this.flush(), '$$f.nonce()'];
      case 'endLine':
        return [...this.flush(), '$$r.out.endLine($$f)'];
      case 'contentStart':
        return [...this.flush(), '$$r.out.startContent()'];
      case 'webRoot':
        return [...this.flush(), '$$r.out.putWebRoot($$f)'];
      case 'value':
        return [];
    }
  }

  private markup(text: string): string[] {
    const doctype = /^\s*<!doctype html[^>]*>(?!\s*(?:<html[^>]*>\s*)?<head)/i.exec(text)?.[0] ?? '';
    this.held += doctype;
    const calls = doctype === '' ? [] : this.calls({ kind: 'landmark', name: 'doctype' });
    this.held += text.slice(doctype.length);
    return calls;
  }

  private take(): string {
    const text = this.heldWith('');
    this.release();
    return text;
  }

  /** Code that gives the held text, and then some more. */
  private heldWith(more: string): string {
    if (this.heldParts.length === 0) return this.constants.text(this.held + more);
    return `${this.constants.name(new PartText([...this.heldParts, this.held + more]), 'parts')}.of($$f)`;
  }

  private release(): void {
    this.held = '';
    this.heldParts = [];
  }

  private report(at: number): string {
    return this.constants.name(this.reporter(at), 'report');
  }
}
