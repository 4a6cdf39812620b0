const KEEPS_SPACE =
  /white-?space(?:-?collapse)?['"]?\s*:(?!\s*['"]?(?:normal|nowrap|collapse|initial|inherit|unset)\s*(?:[;}'"!]|$))|whitespace-(?:pre|break-spaces|\[|\()/i;

/** What takes an element out of its own line, or puts text at its edges. */
const RUNS_IN =
  /(?<![\w-])(?:display\s*:(?!\s*(?:block|flex|grid|flow-root|list-item|table)\b)|float\s*:|position\s*:\s*(?:absolute|fixed)|content\s*:(?!\s*(?:none|''|"")))/i;

/** The same as attributes, and as classes of Bootstrap and Tailwind, whose stylesheets are not among a site's files. */
const RUNS_IN_BY_NAME =
  /(?<![\w-])(?:hidden|popover|x-show|x-cloak|contents|absolute|fixed|sr-only|visually-hidden|collapse|badge|btn|list-inline-item|(?:d-(?:\w+-)?)?inline(?:-\w+)?|d-(?:\w+-)?none|float-[\w-]+|position-(?:absolute|fixed)|(?:before|after):)(?!\w*-)/;

/** Classes that are named for keeping white space, whose stylesheet may be out of reach. */
const KEEPS_BY_NAME = /xml:space|contenteditable|(?<![\w-])(?:text-|ws-)?pre(?:-?wrap|-?line|formatted)?(?![\w-])/i;

const WORD = /[\w\u0080-\uffff-]+/g;

/** The elements that some rules may apply to. */
class Subjects {
  private readonly elements = new Set<string>();
  /** Classes, ids and attributes' names. */
  private readonly words = new Set<string>();

  add(compound: string): void {
    const names = namesIn(compound);
    for (const name of names) this.words.add(name);
    if (names.length === 0) this.elements.add(/^[\w-]+/.exec(compound)?.[0].toLowerCase() ?? '*');
  }

  get isEmpty(): boolean {
    return this.elements.size + this.words.size === 0;
  }

  has(element: string, written: string): boolean {
    if (this.elements.has(element) || this.elements.has('*')) return true;
    return this.words.size > 0 && (written.match(WORD) ?? []).some((word) => this.words.has(word));
  }
}

/** What some stylesheets say of white space. It takes a rule to apply wherever it might. */
export class StyleRules {
  private readonly keeping = new Subjects();
  private readonly runningIn = new Subjects();

  constructor(private readonly base?: StyleRules) {}

  get keepsAny(): boolean {
    return !this.keeping.isEmpty;
  }

  /** Whether an element may show its white space, given its start tag or other text that would hold its classes. */
  keepsSpace(element: string, written: string): boolean {
    if (this.keeping.has(element, written)) return true;
    return this.base?.keepsSpace(element, written) ?? (KEEPS_SPACE.test(written) || KEEPS_BY_NAME.test(written));
  }

  /** Whether an element that is a block by default may be styled so that white space beside its tags shows. */
  mayRunIn(element: string, written: string): boolean {
    if (this.runningIn.has(element, written)) return true;
    return this.base?.mayRunIn(element, written) ?? (RUNS_IN.test(written) || RUNS_IN_BY_NAME.test(written));
  }

  /** Reads the `<style>` elements of a template. */
  addTemplate(text: string): this {
    for (const [, css] of text.matchAll(/<style\b(?:%>|[^>])*>?([^]*?)(?:<\/style|$)/gi)) this.addSheet(css!);
    return this;
  }

  addSheet(css: string): void {
    const open: string[] = [];
    const plain = css.replace(/\/\*[^]*?(?:\*\/|$)|<%[^]*?(?:%>|$)/g, ' ');
    for (const [, text, mark] of plain.matchAll(/([^{};]*)([{};]|$)/g)) {
      if (mark === '{') open.push(text!.trim().replace(/^@utility\s+/, '.'));
      else this.addDeclaration(text!.trim(), open);
      if (mark === '}') open.pop();
    }
  }

  private addDeclaration(declaration: string, open: readonly string[]): void {
    const keeps = KEEPS_SPACE.test(declaration);
    const runsIn = declaration.startsWith('@apply') ? RUNS_IN_BY_NAME.test(declaration) : RUNS_IN.test(declaration);
    if (!keeps && !runsIn) return;
    const selectors = open.findLast((each) => !/^(?:@|&(?:::?[\w-]+)*$)/.test(each)) ?? '';
    for (const selector of flatten(selectors).split(',')) {
      const compounds = selector.trim().split(/\s*[>+~]\s*|\s+/);
      const subject = compounds.at(-1)!;
      if (subject === '') continue;
      // White space is inherited, so the class of an ancestor can stand for all that is inside it.
      const named = /[+~]/.test(selector)
        ? undefined
        : compounds.findLast((each) => !/(?:^|\|)[^.#[]*(?:\||$)/.test(each));
      if (keeps) for (const each of (named ?? subject).split('|')) this.keeping.add(each);
      if (runsIn) for (const each of subject.split('|')) this.runningIn.add(each);
    }
  }
}

/** A selector without brackets. The choices of an `:is()` get a `|` between them. */
function flatten(selector: string): string {
  let flat = selector
    .replace(/\\./g, '\\')
    .replace(/\[\s*([\w-]+)[^[\]]*\]/g, '[$1')
    .replace(/:root\b/g, 'html');
  for (let depth = 0; depth < 8 && flat.includes('('); depth++) {
    flat = flat.replace(/:([\w-]+)\(([^()]*)\)/g, (_, name: string, inner: string) => {
      const subjects = inner.split(',').map((each) =>
        each
          .trim()
          .split(/[\s>+~]+/)
          .at(-1),
      );
      return name === 'is' || name === 'where' ? subjects.join('|') : ':';
    });
  }
  return flat;
}

/** Of a class with escapes, such as `md\:pre`, only the first word counts. */
function namesIn(compound: string): string[] {
  return Array.from(compound.matchAll(/[.#[]\\?([\w\u0080-\uffff-]+)/g), ([, name]) => name!);
}
