import path from 'node:path';
import { type Content, Template, type TemplateOptions } from './template.js';
import { readTemplate } from './disk.js';
import { BUILT_IN_VIEWS } from './view-roots.js';
import { pathBelow } from './view-space.js';

const MOST_STRINGS = 200;

/** Every template of a site, compiled at most once. In debug, a file is compiled again when its bytes change. */
export class Templates {
  /** Those registered by a name that starts with `@`. */
  readonly named = new Map<string, Template>();
  private readonly files = new Map<string, Template>();
  private readonly strings = new Map<string, Template>();

  constructor(
    private readonly basePath: string,
    private readonly debug: boolean,
    readonly options: TemplateOptions,
  ) {}

  fromFile(file: string): Template {
    const known = this.files.get(file);
    if (known !== undefined && !this.debug) return known;
    const content = readTemplate(file);
    if (known !== undefined && isSame(known.content, content)) return known;
    const template = new Template(file, this.show(file), content, this.optionsFor(file));
    this.files.set(file, template);
    return template;
  }

  /** A template's bytes, unless it is too large. Only one that has not been loaded is read. */
  bytesOf(file: string): Buffer | undefined {
    const content = this.files.get(file)?.content ?? readTemplate(file);
    return Buffer.isBuffer(content) ? content : undefined;
  }

  loaded(): Iterable<Template> {
    return this.files.values();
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
  private optionsFor(file: string): TemplateOptions {
    const isShipped =
      pathBelow(BUILT_IN_VIEWS, file) !== undefined || /(?:^|[\\/])node_modules[\\/]/.test(this.show(file));
    return isShipped ? { ...this.options, tags: undefined, autoTrim: undefined } : this.options;
  }

  /** A path as messages give it. */
  show(file: string): string {
    return pathBelow(this.basePath, file) ?? path.normalize(file);
  }
}

function isSame(a: Content, b: Content): boolean {
  return Buffer.isBuffer(a) && Buffer.isBuffer(b) ? a.equals(b) : a === b;
}
