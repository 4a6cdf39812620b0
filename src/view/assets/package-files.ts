import path from 'node:path';
import { MullionError } from '../../core/errors.js';
import type { Template } from '../files/template.js';
import type { Bundles } from './bundles.js';
import type { AssetEntry } from './entry.js';
import { errors } from './errors.js';

const TAKES_NAMES = /\$asset|\bregister(?:Bundle|CssFile|JsFile)\b/;
const QUOTED_NAME = /(['"`])(npm:[^'"`$\n]+)\1/g;

/**
 * The files of installed packages that `$asset` may give: those whose names a template spells out. So every instance
 * knows them before it renders, and a name that comes from a visitor cannot publish the rest of `node_modules`.
 */
export class PackageFiles {
  /** By the name as it is written. The error is for the page that asks. */
  private readonly named = new Map<string, AssetEntry | MullionError>();
  private readonly read = new WeakSet<Template>();

  constructor(
    private readonly templates: { all(): Iterable<Template> },
    private readonly bundles: Bundles,
  ) {}

  /** Declares the files that the templates loaded so far name. */
  declare(): void {
    for (const template of this.templates.all()) {
      if (this.read.has(template)) continue;
      this.read.add(template);
      for (const name of namesIn(template)) {
        if (!this.named.has(name) || this.named.get(name) instanceof MullionError)
          this.named.set(name, this.entryOrError(name, template));
      }
    }
  }

  entryOf(name: string): AssetEntry {
    if (!this.named.has(name)) this.declare();
    const entry = this.named.get(name) ?? errors.MULLION_COMPUTED_PACKAGE_FILE(name);
    if (entry instanceof MullionError) throw entry;
    return entry;
  }

  private entryOrError(name: string, { source }: Template): AssetEntry | MullionError {
    try {
      const near = path.isAbsolute(source.file) ? path.dirname(source.file) : undefined;
      return this.bundles.packageFile(name, near, source.shownAs);
    } catch (error) {
      if (error instanceof MullionError) return error;
      throw error;
    }
  }
}

function namesIn(template: Template): string[] {
  const { content } = template;
  // Most templates are passed over without being decoded. The second spelling is UTF-16's.
  if (typeof content === 'number' || !(content.includes('npm:') || content.includes('n\0p\0m\0:'))) return [];
  const { text } = template;
  return TAKES_NAMES.test(text) ? [...text.matchAll(QUOTED_NAME)].map((found) => found[2]!) : [];
}
