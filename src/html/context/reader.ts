import { decodeHTMLAttribute } from 'entities/decode';
import { DROPS_LINE_BREAK, RAW_TEXT, SOMETIMES_RAW } from '../elements.js';
import type { AttributeType, EscapingRules } from '../rules.js';
import { checkBudget } from './budget.js';
import { COMMENT_START, readComment } from './comment.js';
import { attributeContent, elementContent, isAlwaysJudged, readContent } from './content.js';
import { afterEndTag, afterStartTag, isForeign } from './foreign.js';
import { isSource, readOrigin, takesNonce } from './nonce.js';
import { endTagOf, readRawText } from './raw-text.js';
import { type Mark, Span, type Trail } from './span.js';
import { partialEntity, partialMark } from './partial-marks.js';
import { inValue, LOST, type Mode, PLAIN, type State, TEXT, UNKNOWN } from './state.js';
import { nextMode, type TokenizerMode } from './tokenizer.js';

const LONGEST_NAME = 64;
const VALUE_ENDS = { doubleQuoted: /"/g, singleQuoted: /'/g, unquoted: /[\t\n\f\r >]/g };
const SETTINGS = new Map([
  ['script', 'type'],
  ['meta', 'http-equiv'],
]);

/** Follows one path through one node of a template, as a browser would. */
export class Reader {
  state: State;
  readonly trail: Trail;
  readonly marks: Mark[] = [];
  readonly #rules: EscapingRules;
  #index = 0;
  /** Where the present tag starts, if that is in this node. */
  #tagStart = -1;
  /** How many marks there were before the present span, if it started in this node. */
  #marksBeforeSpan = -1;

  constructor(state: State, trail: Trail, rules: EscapingRules) {
    this.state = { ...state };
    this.trail = { ...trail };
    this.#rules = rules;
  }

  /** Reads static text, whose first character is at `at`. */
  read(text: string, at: number): void {
    // The next end tag of `inside`, which is looked for once however many tokens come before it.
    let limit = -1;
    while (this.#index < text.length && this.state.mode !== 'lost') {
      const { inside } = this.state;
      if (inside !== '' && limit < this.#index) limit = find(endTagOf(inside), text, this.#index)?.index ?? text.length;
      if (inside !== '' && limit === this.#index) this.#leaveInside();
      checkBudget(this.marks.length, at + this.#index);
      this.state.dropsLineBreak = false;
      this.#step(this.state.inside === '' ? text : text.slice(0, limit), at);
    }
    const { inside, mode, dropsLineBreak } = this.state;
    if (dropsLineBreak && text !== '') this.marks.push({ offset: text.length, kind: 'contentStart' });
    const inTag = mode === 'text' || mode === 'tagOpen' || mode === 'endTagOpen' || mode === 'tagName';
    if (inside !== '' && !inTag && partialMark(text, `</${inside}>`) !== '') this.state = { ...LOST };
  }

  #leaveInside(): void {
    // Outside SVG, a title ends here whatever it holds.
    if (this.state.inside === 'title') this.#toText();
    this.state = this.state.mode === 'text' ? { ...this.state, inside: '' } : { ...LOST };
  }

  #step(text: string, at: number): void {
    const { state } = this;
    switch (state.mode) {
      case 'lost':
        return;
      case 'text':
        this.#tagStart = text.indexOf('<', this.#index);
        this.#index = this.#tagStart === -1 ? text.length : this.#tagStart + 1;
        if (this.#tagStart === -1) return;
        this.trail.openedAt = at + this.#tagStart;
        state.mode = 'tagOpen';
        return;
      case 'rawText':
      case 'comment':
      case 'cdata': {
        const end = (state.mode === 'rawText' ? readRawText : readComment)(state, text, this.#index);
        this.#index = end === -1 ? text.length : end;
        if (end === -1) return;
        this.#toText();
        if (state.mode === 'rawText') Object.assign(this.state, { mode: 'beforeAttribute', closing: true });
        return;
      }
      case 'doubleQuoted':
      case 'singleQuoted':
      case 'unquoted': {
        const end = find(VALUE_ENDS[state.mode], text, this.#index)?.index;
        this.#readValue(text.slice(this.#index, end));
        this.#index = end ?? text.length;
        if (end !== undefined) this.#readCharacter(state.mode, text);
        return;
      }
      default:
        return this.#readCharacter(state.mode, text);
    }
  }

  #readCharacter(from: TokenizerMode, text: string): void {
    const character = text.charAt(this.#index);
    const { state } = this;
    if (from === 'declarationOpen' && isForeign(state.foreign) && text.startsWith('[CDATA[', this.#index)) {
      state.mode = 'cdata';
      this.#index += '[CDATA['.length;
      return;
    }
    const to = nextMode(from, character);
    if (state.dynamic === 'attributes') {
      if (to === 'attributeName') this.trail.span?.facts.add('glued');
      this.trail.span = null;
      state.dynamic = false;
    }
    if (to !== from) this.enter(to);
    // A value without quotes is read from its first character.
    if (to === 'unquoted') return;
    if (to === 'tagName' || to === 'attributeName')
      this.#extendName(to === 'tagName' ? 'element' : 'attribute', character);
    if (to === 'tagOpen') this.#tagStart = this.#index;
    this.#index++;
  }

  #extendName(field: 'element' | 'attribute', character: string): void {
    const { state } = this;
    if (state.dynamic) this.trail.span?.facts.add('glued');
    else if (state[field].length < LONGEST_NAME) state[field] += character <= 'Z' ? character.toLowerCase() : character;
  }

  /** Changes mode at the present character, or at an output. */
  enter(to: Mode): void {
    const { state } = this;
    const from = state.mode;
    if (from === 'tagName' || from === 'attributeName') this.#endName();
    else if (inValue(state)) this.#endValue();
    if (to === 'beforeValue' && state.dynamic) this.trail.span?.facts.add('glued');
    state.mode = to;
    if (inValue(state)) return this.#startValue();
    if (to === 'text') return this.#endTag(from);
    // A name stays open to an "=" after spaces.
    if (to === 'afterAttributeName' || to === 'beforeValue') return;

    state.attribute = '';
    state.dynamic = false;
    this.trail.span = null;
    if (to === 'tagName' || to === 'attributeName') this.#startSpan('start', this.#index);
    if (to === 'endTagOpen' || to === 'declaration') state.closing = to === 'endTagOpen';
    if (to === 'comment') state.tail = COMMENT_START;
  }

  #startSpan(kind: 'start' | 'bareStart', offset: number): Span {
    const span = (this.trail.span = new Span());
    this.#marksBeforeSpan = this.marks.length;
    this.marks.push({ offset, kind, span });
    return span;
  }

  #endSpan(kind: 'end' | 'bareEnd'): void {
    const { span } = this.trail;
    // A span that is all in one piece of static text is left as it is.
    if (this.#marksBeforeSpan !== -1) {
      for (const mark of this.marks.splice(this.#marksBeforeSpan)) if (mark.kind === 'webRoot') this.marks.push(mark);
    } else if (span !== null) this.marks.push({ offset: this.#index, kind, span });
    this.#marksBeforeSpan = -1;
  }

  #endName(): void {
    this.#endSpan('end');
    const { mode, element, attribute, closing, dynamic, inside } = this.state;
    if (mode === 'tagName' && !closing && !dynamic && inside !== 'title' && takesNonce(element))
      this.trail.code = new Span();
    if (attribute === 'nonce') this.trail.code?.facts.add('noNonce');
    if (attribute === 'integrity' && (element === 'script' || element === 'link'))
      (this.trail.undecided ??= new Span()).facts.add('integrity');
    if (mode !== 'tagName' || !closing || dynamic || inside !== '' || this.#tagStart === -1) return;
    if (element === 'head' || element === 'body') this.marks.push({ offset: this.#tagStart, kind: `${element}End` });
  }

  #startValue(): void {
    const { state } = this;
    const { element, attribute, dynamic, setting } = state;
    const span =
      state.mode === 'unquoted' ? this.#startSpan('bareStart', this.#index) : this.#startSpan('start', this.#index + 1);
    let type: AttributeType = dynamic ? this.#rules.typeOfPrefix(attribute) : this.#rules.typeOf(element, attribute);
    if (element === 'meta' && attribute === 'content' && !dynamic) {
      this.trail.undecided ??= span;
      if (setting === 'refresh') type = 'refresh';
    }
    if (isAlwaysJudged(type)) span.facts.add(`judge ${type}`);
    // Of two attributes with one name, the first counts.
    if (!dynamic && setting === null && SETTINGS.get(element) === attribute)
      state.content = { kind: 'setting', text: '' };
    else state.content = attribute === UNKNOWN ? { kind: 'unknown' } : attributeContent(type);
    if (isSource(element, attribute)) state.origin = 'start';
    state.dynamic = false;
  }

  #readValue(text: string): void {
    const { state, trail } = this;
    if (state.mode === 'unquoted' && trail.span !== null) {
      for (const { index } of text.matchAll(/"/g)) {
        checkBudget(this.marks.length, trail.openedAt);
        this.marks.push({ offset: this.#index + index, kind: 'bareQuote', span: trail.span });
      }
    }
    if (state.content.kind === 'plain') return;
    const all = state.tail + (text.includes('@web/') ? this.#markWebRoots(text) : text);
    const inUrl = state.content.kind === 'url' || (state.content.kind === 'script' && state.content.dialect === 'url');
    state.tail = partialEntity(all) || (inUrl ? (/%[\da-f]?$/i.exec(all.slice(-2))?.[0] ?? '') : '');
    this.#readDecoded(all.slice(0, all.length - state.tail.length));
  }

  /** Returns a value's text without each `@web` that starts a URL. That may stand for nothing, so what follows is a root. */
  #markWebRoots(text: string): string {
    const { content } = this.state;
    if (content.kind !== 'url') return text;
    return text.replace(/@web(?=\/)/g, (alias, at: number) => {
      const startsUrl =
        at === 0 ? this.#marksBeforeSpan !== -1 : content.type === 'srcset' && /[\s,]/.test(text[at - 1]!);
      if (!startsUrl) return alias;
      checkBudget(this.marks.length, this.trail.openedAt);
      this.marks.push({ offset: this.#index + at, kind: 'webRoot' });
      return '';
    });
  }

  /** Takes the tail of an attribute's value for complete. */
  settleTail(): void {
    if (this.state.tail !== '') this.#readDecoded(this.state.tail);
    this.state.tail = '';
  }

  #readDecoded(markup: string): void {
    const { state, trail } = this;
    const text = decodeHTMLAttribute(markup);
    state.origin &&= readOrigin(state.origin, text);
    if (state.content.kind === 'srcdoc') {
      const inner = new Reader(
        state.content.state,
        { span: null, undecided: null, code: null, openedAt: 0 },
        this.#rules,
      );
      // One document inside another is followed, and no deeper.
      if (/srcdoc/i.test(text)) inner.state = { ...LOST };
      inner.read(text, 0);
      state.content = { kind: 'srcdoc', state: inner.state };
    } else state.content = readContent(state.content, text, (fact) => trail.span?.facts.add(fact));
  }

  #endValue(): void {
    this.settleTail();
    const { state } = this;
    if (state.content.kind === 'setting') state.setting = state.content.text.trim();
    state.content = PLAIN;
    state.origin = null;
    this.#endSpan(state.mode === 'unquoted' ? 'bareEnd' : 'end');
  }

  #endTag(from: Mode): void {
    const selfClosing = from === 'selfClosing';
    const { element, closing, setting, foreign, inside } = this.state;
    const { undecided, code } = this.trail;
    // After a last "=", the nonce would become that attribute's value.
    const offset = from === 'beforeValue' ? -1 : this.#index - (selfClosing ? 1 : 0);
    if (code !== null && offset >= 0) this.marks.push({ offset, kind: 'nonce', span: code });
    if (element === 'script' && setting !== null) undecided?.facts.add('typeFollows');
    else if (setting === 'refresh' || setting?.includes(UNKNOWN)) undecided?.facts.add('judge refresh');
    this.#toText();
    const { state } = this;
    state.foreign = closing ? afterEndTag(foreign, element) : afterStartTag(foreign, element, selfClosing);
    if (closing) return;
    if (element === 'body' && inside === '') this.marks.push({ offset: this.#index + 1, kind: 'bodyStart' });
    const embedded = isForeign(foreign);
    if (embedded ? !selfClosing && (element === 'script' || element === 'style') : RAW_TEXT.has(element)) {
      const content = elementContent(element, setting);
      Object.assign(state, { mode: 'rawText', element, content, embedded: embedded && 'text' });
      this.trail.code = code;
    } else if (!embedded && SOMETIMES_RAW.has(element)) state.inside ||= element;
    state.dropsLineBreak = DROPS_LINE_BREAK.has(element) && !isForeign(state.foreign) && inside !== 'title';
  }

  #toText(): void {
    this.state = { ...TEXT, foreign: this.state.foreign, inside: this.state.inside };
    this.trail.span = this.trail.undecided = this.trail.code = null;
    this.#marksBeforeSpan = -1;
  }
}

function find(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}
