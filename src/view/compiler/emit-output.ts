import type { Step } from '../../html/context/flow.js';
import type { Report } from '../../html/output.js';
import type { LandmarkName } from '../assets/landmarks.js';
import { type Constants, literal } from './constants.js';

/** Turns the analyser's steps into calls on the current output, `$$r.out`. */
export class OutputEmitter {
  /** Static markup that is not yet written. It rides along with the next call, which saves one. */
  private held = '';

  constructor(
    private readonly constants: Constants,
    private readonly reporter: (at: number) => Report,
  ) {}

  /** The calls for a piece of text. */
  text(steps: Step[]): string[] {
    return steps.flatMap((step) => this.call(step));
  }

  /**
   * The code on either side of an output's expression. An `inert` one cannot write or move the output, so it is
   * evaluated as an argument. Any other runs between what comes before it and its own value.
   */
  around(steps: Step[], at: number, inert: boolean): [before: string, after: string] {
    const index = steps.findIndex((step) => step.kind === 'value');
    const { escape, mayBeFirst, inCodeTag } = steps[index] as Step & { kind: 'value' };
    const mark = `$$f.at=${at}`;
    const checks = `${mayBeFirst ? ',$$v=$$r.out.keepLineBreak($$v)' : ''}${inCodeTag ? ',$$f.checkCodeAttributes($$v)' : ''}`;
    const isArgument = inert && checks === '';
    const before = [...this.text(steps.slice(0, index)), ...(isArgument ? [] : this.flush()), mark].join();

    const method = escape === 'text' ? 'put' : escape === 'raw' ? 'putRaw' : 'putEscaped';
    const open = `$$r.out.${method}(${this.take()},`;
    const close = typeof escape === 'string' ? ',$$f)' : `,${this.constants.name(escape)},${this.report(at)},$$f)`;
    const after = [close, ...this.text(steps.slice(index + 1))].join();
    return isArgument ? [`${before},${open}`, after] : [`${before},$$v=`, `,${mark}${checks},${open}$$v${after}`];
  }

  flush(): string[] {
    return this.held === '' ? [] : [`$$r.out.write(${this.take()})`];
  }

  private call(step: Step): string[] {
    if (step.kind === 'markup') return this.markup(step.text);
    if (step.kind === 'open') return [`$$r.out.openGroup(${this.take()})`];
    if (step.kind === 'landmark') return [this.landmark(step.name)];
    if (step.kind === 'nonce') return [`$$f.nonce(${this.take()})`];
    if (step.kind === 'contentStart') return [`$$r.out.startContent(${this.take()})`];
    if (step.kind !== 'close') return [];
    return [`$$r.out.closeGroup(${this.take()},${this.constants.name(step.judge)},${this.report(step.at)},$$f)`];
  }

  private markup(text: string): string[] {
    const doctype = /^\s*<!doctype html[^>]*>(?!\s*(?:<html[^>]*>\s*)?<head)/i.exec(text)?.[0] ?? '';
    this.held += doctype;
    const calls = doctype === '' ? [] : [this.landmark('doctype')];
    this.held += text.slice(doctype.length);
    return calls;
  }

  private landmark(name: LandmarkName): string {
    return `$$f.landmark(${this.take()},"${name}")`;
  }

  private take(): string {
    const { held } = this;
    this.held = '';
    return literal(held);
  }

  private report(at: number): string {
    return this.constants.name(this.reporter(at));
  }
}
