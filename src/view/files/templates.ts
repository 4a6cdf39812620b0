import path from 'node:path';
import { describeMistake } from '../../core/caller-log.js';
import type { MullionError } from '../../core/errors.js';
import type { StackFrame } from '../../core/stack.js';
import { GENERATED_FILE } from '../compiler/compile.js';
import { escapeFn } from '../compiler/ejs/emit-names.js';
import { type CodeElement, GIVES_WAY } from '../compiler/vocabulary.js';
import { type Content, Template, type TemplateOptions } from './template.js';
import { readTemplate } from './disk.js';
import { isEjsFile } from './view-endings.js';
import { isMullions } from './view-roots.js';
import { pathBelow } from './view-space.js';

const MOST_STRINGS = 200;

/** Every template of a site, compiled at most once. In debug, a file is compiled again when its bytes change. */
export class Templates {
  /** Those registered by a name that starts with `@`. */
  readonly named = new Map<string, Template>();
  /** An editor replaces it, to supply text that is not saved. */
  read: (file: string) => Content = readTemplate;
  private readonly files = new Map<string, Template>();
  private readonly strings = new Map<string, Template>();
  private ejsOptions: TemplateOptions | undefined;

  constructor(
    private readonly basePath: string,
    private readonly debug: boolean,
    readonly options: TemplateOptions,
  ) {}

  /** `asEjs` is for a file that a `.ejs` view includes, in text or in an element's code, and that is read as EJS. */
  fromFile(file: string, asEjs?: 'text' | CodeElement): Template {
    const key = asEjs === undefined ? file : `${file}\0${asEjs}`;
    const known = this.files.get(key);
    if (known !== undefined && !this.debug) return known;
    const content = this.read(file);
    if (known !== undefined && isSame(known.content, content)) return known;
    const template = new Template(file, this.show(file), content, this.optionsFor(file, asEjs));
    this.files.set(key, template);
    return template;
  }

  /** A template's bytes, unless it is too large. Only one that has not been loaded is read. */
  bytesOf(file: string): Buffer | undefined {
    const content = this.files.get(file)?.content ?? this.read(file);
    return Buffer.isBuffer(content) ? content : undefined;
  }

  loaded(): Iterable<Template> {
    return this.files.values();
  }

  /** Those of files, and those that were given as text. */
  all(): Template[] {
    return [...this.files.values(), ...this.named.values(), ...this.strings.values()];
  }

  /** Logs a mistake at the call that a stack frame shows, which may be in a template's code. */
  warnAt(mistake: MullionError, caller: StackFrame | undefined): void {
    if (caller === undefined || !caller.file.startsWith(GENERATED_FILE)) {
      return this.options.warn(describeMistake(mistake, caller && { ...caller, file: this.show(caller.file) }));
    }
    const call = Object.assign(new Error(), { stack: `${caller.file}:${caller.line}:${caller.column}` });
    for (const template of this.all()) {
      // One that failed to compile has an offset for any error.
      const at = template.offsetOf(undefined) === undefined ? template.offsetOf(call) : undefined;
      if (at !== undefined) return template.report(at, mistake);
    }
    this.options.warn(describeMistake(mistake));
  }

  fromString(source: string): Template {
    const template = this.strings.get(source) ?? new Template('(string)', '(string)', source, this.options);
    // Most recently used last, so that a program which makes up sources cannot fill the memory.
    this.strings.delete(source);
    this.strings.set(source, template);
    if (this.strings.size > MOST_STRINGS) this.strings.delete(this.strings.keys().next().value!);
    return template;
  }

  define(name: string, source: string): void {
    this.named.set(name, new Template(name, name, source, this.options));
  }

  /** Views that ship with Mullion or a package are written with the default tags and trimming, whatever the site's are. */
  private optionsFor(file: string, asEjs?: 'text' | CodeElement): TemplateOptions {
    const { viewExt, ejsEndings } = this.options;
    if (asEjs !== undefined || isEjsFile(file, viewExt) || ejsEndings?.includes(path.extname(file))) {
      const options = (this.ejsOptions ??= forEjs(this.options));
      return asEjs === undefined || asEjs === 'text' ? options : { ...options, within: asEjs };
    }
    const isShipped = isMullions(file) || /(?:^|[\\/])node_modules[\\/]/.test(this.show(file));
    if (!isShipped) return this.options;
    const globals = [...this.options.globals].filter(([name]) => !(isMullions(file) && GIVES_WAY.includes(name)));
    return { ...this.options, tags: undefined, autoTrim: undefined, globals: new Map(globals) };
  }

  /** A path as messages give it. */
  show(file: string): string {
    return pathBelow(this.basePath, file) ?? path.normalize(file);
  }
}

function forEjs(options: TemplateOptions): TemplateOptions {
  const { directives, ejsDirectives = [], globals } = options;
  return {
    ...options,
    dialect: 'ejs',
    tags: undefined,
    directives: new Map([...directives, ...ejsDirectives]),
    globals: new Map([['escapeFn', escapeFn], ...globals]),
  };
}

function isSame(a: Content, b: Content): boolean {
  return Buffer.isBuffer(a) && Buffer.isBuffer(b) ? a.equals(b) : a === b;
}
