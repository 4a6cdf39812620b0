import { CaptchaValidator } from './captcha.js';
import { BooleanValidator, InValidator, RequiredValidator } from './choices.js';
import { CompareValidator } from './compare.js';
import { DateValidator } from './date.js';
import { FileValidator } from './file.js';
import { DefaultValidator, FilterValidator, SafeValidator, TrimValidator } from './filters.js';
import { ExistValidator, UniqueValidator } from './lookup.js';
import { IntegerValidator, NumberValidator } from './numbers.js';
import { EmailValidator, MatchValidator, StringValidator, UrlValidator } from './text.js';
import { TypeValidator } from './type.js';

/** By the name that a rule gives. The types of a rule's options follow from this too. */
export const VALIDATORS = {
  boolean: BooleanValidator,
  captcha: CaptchaValidator,
  compare: CompareValidator,
  date: DateValidator,
  default: DefaultValidator,
  email: EmailValidator,
  exist: ExistValidator,
  file: FileValidator,
  filter: FilterValidator,
  in: InValidator,
  integer: IntegerValidator,
  length: StringValidator,
  match: MatchValidator,
  number: NumberValidator,
  numerical: NumberValidator,
  required: RequiredValidator,
  safe: SafeValidator,
  string: StringValidator,
  trim: TrimValidator,
  type: TypeValidator,
  unique: UniqueValidator,
  unsafe: SafeValidator,
  url: UrlValidator,
};
