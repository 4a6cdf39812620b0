import { I18n, type Locale } from '../i18n/i18n.js';

/** What validation may use, usually from the controller. Other layers add members by declaration merging. */
export interface ValidationContext extends Partial<Pick<Locale, 't' | 'format'>> {
  /** Where the `file` validator finds the uploads in a field. */
  readonly request?: { files(field: string): readonly unknown[] };
}

let english: Locale | undefined;

/** The context's way to translate and format, or else English. */
export function localeOf(context: ValidationContext): Pick<Locale, 't' | 'format'> {
  english ??= new I18n({ folders: [], sourceLanguage: 'en-US', debug: false }).locale('en-US');
  return { t: context.t?.bind(context) ?? english.t, format: context.format ?? english.format };
}
