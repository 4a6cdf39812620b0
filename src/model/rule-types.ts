import type { Attribute, MarkedAttribute } from './attributes.js';
import type { Model } from './model.js';
import type { Validator } from './validator.js';
import type { InlineRule, StandardSchema } from './validators/adapters.js';
import type { VALIDATORS } from './validators/index.js';

type Builtins = { [Name in keyof typeof VALIDATORS]: InstanceType<(typeof VALIDATORS)[Name]> };

type NotOptions = 'init' | 'validate' | 'changesValue' | 'takesStructures' | 'when' | 'compareAttribute';

/** A validator's public fields, with those that mention the model narrowed to it. */
type Options<M, V = Validator> = Partial<Omit<V, NotOptions>> & { when?: (model: M, attribute: string) => unknown };

type BuiltinOptions<M, Name extends keyof Builtins> = Options<M, Builtins[Name]> &
  (Name extends 'compare' ? { compareAttribute?: Attribute<M> } : unknown);

type OpenOptions<M> = Options<M> & Record<string, unknown>;

/** A rule without its attributes, as `each` takes it. */
export type ValueRule<M extends Model> =
  | { [Name in keyof Builtins]: readonly [validator: Name, options?: BuiltinOptions<M, Name>] }[keyof Builtins]
  | readonly [validator: 'each', options: Options<M> & { rule: ValueRule<M>; allowMessageFromRule?: boolean }]
  | readonly [validator: StandardSchema, options?: Options<M>]
  | readonly [validator: InlineRule<M> | (new () => Validator), options?: OpenOptions<M>]
  | readonly [method: MethodName<M>, options?: OpenOptions<M>];

// A field named `email` must not make the `email` validator accept any option.
type MethodName<M> = keyof { [Name in keyof M as Exclude<Name & string, keyof Model | keyof Builtins>]: Name };

/** `[attributes, validator, options?]`. */
export type Rule<M extends Model> = readonly [
  attributes: MarkedAttribute<M> | readonly MarkedAttribute<M>[],
  ...rule: ValueRule<M>,
];

/* eslint-disable @typescript-eslint/ban-ts-comment, @typescript-eslint/no-empty-object-type */
// Without `out`, a model with one more field could not stand for its parent. The directive is in the doc comment
// because that is the one kind of comment that reaches the .d.ts file.

/** What a model's `rules()` gives: write it as `Rules<this>`.
 * @ts-ignore */
export interface Rules<out M extends Model> extends Array<Rule<M>> {}
