// The checks that both the server and the browser run. They are plain JavaScript, so that both load the same files.

/** What a check found: the kind of error, or the value in its tidied form. Nothing means that all is well. */
export type Outcome = { error: string } | { value: unknown } | undefined;

export type Operator = '==' | '===' | '!=' | '!==' | '>' | '>=' | '<' | '<=';

/** Each check's options. They travel to the browser as JSON. */
export interface CheckOptions {
  required: { requiredValue?: unknown; strict?: boolean };
  string: { min?: number; max?: number; length?: number };
  number: { min?: number; max?: number; integerOnly?: boolean };
  boolean: { trueValue: unknown; falseValue: unknown; strict?: boolean };
  email: { allowName?: boolean; enableIDN?: boolean };
  url: { validSchemes: readonly string[]; defaultScheme?: string; enableIDN?: boolean };
  match: { source: string; flags: string; not?: boolean };
  in: { range: readonly unknown[]; strict?: boolean; not?: boolean; allowArray?: boolean };
  /** `other` is the value to compare with, which is that of `attribute` if one is named. */
  compare: { operator: Operator; numeric: boolean; other?: unknown; attribute?: string };
  default: { value: unknown };
  trim: object;
  date: { format: string; min?: number; max?: number };
  file: {
    extensions: readonly string[];
    mimeTypes: readonly string[];
    minSize?: number;
    maxSize?: number;
    minFiles: number;
    maxFiles: number;
  };
}

export type CheckName = keyof CheckOptions;

export type Check<Name extends CheckName> = (value: unknown, options: CheckOptions[Name]) => Outcome;

/** What an attribute held before it was loaded, and so what it is meant to hold. */
export type Kind = 'text' | 'number' | 'boolean' | 'list';

/** One rule of one field, as the browser gets it. */
export interface BrowserRule {
  check: CheckName;
  options: CheckOptions[CheckName];
  /** By the kind of error, translated. `{value}` is left for the browser to fill in. */
  messages: Record<string, string>;
  skipOnEmpty: boolean;
  /** Its position among the model's rules. */
  order: number;
}

/** What a field's `data-field` attribute holds. */
export interface BrowserField {
  /** Its name is `prefix[attribute]`, or just the attribute if there is no prefix. */
  prefix: string;
  attribute: string;
  /** Its input's. */
  id: string;
  kind?: Kind;
  rules: BrowserRule[];
  /** The position of the first rule that may change the value in a way that only the server knows. */
  unknownFrom?: number;
  /** Whether to ask the server too. */
  ajax: boolean;
  /** Whether it is an input with no element round it, whose label, hint and error may be anywhere in the form. */
  standsAlone?: boolean;
}

export const checks: { [Name in CheckName]: Check<Name> };

/** Among a model's fields, it marks a request that asks for the errors and must change nothing. */
export const TRIAL_FIELD: string;

export function isEmpty(value: unknown): boolean;
export function isScalar(value: unknown): value is string | number | boolean | bigint;
export function readInput(value: unknown, kind: Kind | undefined): unknown;
export function toBoolean(value: unknown): boolean | undefined;
export function toNumber(value: unknown): number | undefined;
export function parseDate(text: string, format: string): number | undefined;
export function formatDate(date: Date, format: string): string;
export function unknownDateSymbol(format: string): string | undefined;
