import type { MaybePromise } from '../../core/maybe-promise.js';
import { type CheckPlan, CheckValidator } from '../check-validator.js';
import { checks } from '../checks.js';
import { localeOf } from '../context.js';
import type { Subject } from '../subject.js';
import { expectLimits } from '../validator.js';
import { findMismatch, isReadable, type NamedFile } from './file-content.js';
import { withAliases } from './file-formats.js';

export class FileValidator extends CheckValidator<'file'> {
  /** Such as `['png', 'jpg']` or `'png, jpg'`. */
  extensions: string | readonly string[] = [];
  /** Such as `['image/*']`. */
  mimeTypes: string | readonly string[] = [];
  /** Whether a file's content must agree with `extensions` and `mimeTypes`, for the formats that have a signature. */
  checkContent = true;
  /** In bytes, for each file. */
  minSize: number | undefined = undefined;
  maxSize: number | undefined = undefined;
  minFiles = 0;
  /** Above 1, the attribute holds a list. 0 sets no limit. */
  maxFiles = 1;
  uploadRequired: string | undefined = undefined;
  tooMany: string | undefined = undefined;
  tooFew: string | undefined = undefined;
  tooBig: string | undefined = undefined;
  tooSmall: string | undefined = undefined;
  wrongExtension: string | undefined = undefined;
  wrongMimeType: string | undefined = undefined;

  override get takesStructures(): boolean {
    return true;
  }

  /** @internal The value of an input's `accept` attribute. */
  get accept(): string {
    const extensions = toList(this.extensions).map((extension) => `.${extension}`);
    return (extensions.length > 0 ? extensions : toList(this.mimeTypes)).join(',');
  }

  override init(): void {
    if (this.maxFiles === 0 || this.maxFiles === Infinity) this.maxFiles = Number.MAX_SAFE_INTEGER;
    expectLimits({ minSize: this.minSize, maxSize: this.maxSize });
    expectLimits({ minFiles: this.minFiles, maxFiles: this.maxFiles });
    if (!this.skipOnEmpty) this.minFiles ||= 1;
    // The check sees an empty value too, so that no file is null and not the '' that the form sent.
    this.skipOnEmpty = false;
  }

  /** Returns a promise only if there is content to read. */
  override validate(subject: Subject): MaybePromise<void> {
    const { options } = this.plan(subject);
    const outcome = checks.file(subject.value, options);
    if (outcome === undefined || !('value' in outcome)) return super.validate(subject);
    subject.value = outcome.value;
    if (!this.checkContent || options.extensions.length + options.mimeTypes.length === 0) return;
    const files = ([outcome.value ?? []].flat() as NamedFile[]).filter(isReadable);
    if (files.length > 0) return this.#checkContents(subject, files);
  }

  async #checkContents(subject: Subject, files: NamedFile[]): Promise<void> {
    const { options, params } = this.plan(subject);
    for (const file of files) {
      const list = await findMismatch(file, options.extensions, options.mimeTypes);
      if (list === undefined) continue;
      const given = list === 'extensions' ? this.wrongExtension : this.wrongMimeType;
      if (given !== undefined) return subject.addError(given, params);
      return this.fail(subject, '{attribute} is damaged, or is not the kind of file that its name says.', params);
    }
  }

  /** @internal */
  plan({ context }: Subject): CheckPlan<'file'> {
    const { minSize, maxSize, minFiles, maxFiles, message } = this;
    const [extensions, mimeTypes] = [toList(this.extensions), toList(this.mimeTypes)];
    const { format } = localeOf(context);
    const size = (bytes = 0): string => format.size(bytes, { base: bytes % 1024 === 0 ? 1024 : 1000 });
    const either = (items: string[]): string => format.list(items, { type: 'disjunction' });
    return {
      check: 'file',
      options: { extensions, mimeTypes: withAliases(mimeTypes), minSize, maxSize, minFiles, maxFiles },
      params: {
        minFiles,
        maxFiles,
        minSize: size(minSize),
        maxSize: size(maxSize),
        extensions: either(extensions),
        mimeTypes: either(mimeTypes),
      },
      messages: {
        message: [message, '{attribute} must be a file.'],
        uploadRequired: minFiles > 0 && [this.uploadRequired ?? message, '{attribute} is required.'],
        tooFew: minFiles > 1 && [
          this.tooFew ?? message,
          '{attribute} needs at least {minFiles, plural, one {# file} other {# files}}.',
        ],
        tooMany: [
          this.tooMany ?? message,
          '{attribute} takes at most {maxFiles, plural, one {# file} other {# files}}.',
        ],
        tooBig: maxSize !== undefined && [this.tooBig ?? message, '{attribute} must not be larger than {maxSize}.'],
        tooSmall: minSize !== undefined && [
          this.tooSmall ?? message,
          '{attribute} must not be smaller than {minSize}.',
        ],
        wrongExtension: extensions.length > 0 && [
          this.wrongExtension ?? message,
          '{attribute} must be a file whose name ends in {extensions}.',
        ],
        wrongMimeType: mimeTypes.length > 0 && [
          this.wrongMimeType ?? message,
          '{attribute} must be a file of the type {mimeTypes}.',
        ],
      },
    };
  }
}

function toList(items: string | readonly string[]): string[] {
  const list = typeof items === 'string' ? items.split(/[\s,]+/) : items;
  return list.map((item) => item.toLowerCase().replace(/^\./, '')).filter((item) => item !== '');
}
