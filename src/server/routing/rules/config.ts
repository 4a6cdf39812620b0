import type { UrlParams } from '../params.js';
import type { NormalizeOptions } from '../path-format.js';
import type { UrlRule } from './custom-rule.js';

/** What a site sets for all its rules, a group for those inside it, and a rule for itself. */
export interface SharedRuleOptions {
  /** Ends every path but the root, such as `.html` or `/`. */
  suffix?: string;
  /** Redirects paths with stray slashes to their proper form. Off unless set. */
  normalize?: boolean | NormalizeOptions;
  /** If false, a path matches in any letter case. */
  caseSensitive?: boolean;
  /** If false, a URL is created from values without checking that they fit their expressions. */
  matchValue?: boolean;
}

export interface PatternRuleConfig extends SharedRuleOptions {
  /** Such as `post/<id:\d+>`. It may start with verbs (`PUT,POST `) or a host (`//admin.example.com/`). */
  pattern: string;
  /** It may use the pattern's parameters: `<controller>/view`. */
  route: string;
  /** A parameter of the pattern that has a default is optional. */
  defaults?: UrlParams;
  /** The methods that the rule parses. `GET` includes `HEAD`. */
  verbs?: string | readonly string[];
  /** Uses the rule in one direction only. */
  mode?: 'parse' | 'create';
}

export interface GroupRuleConfig extends SharedRuleOptions {
  /** Goes before each pattern. */
  prefix: string;
  /** Goes before each route. It is the same as `prefix` unless set. */
  routePrefix?: string;
  rules: UrlRules;
}

export interface RestRuleConfig extends SharedRuleOptions {
  /** A controller's id, a list of them, or a map from the name in the URL to the id. */
  rest: string | readonly string[] | Readonly<Record<string, string>>;
  only?: readonly string[];
  except?: readonly string[];
  /** If false, the URL has the controller's id rather than its plural. */
  pluralize?: boolean;
  /** Goes before each pattern. */
  prefix?: string;
  /** The expression for `{id}`. The default is `\d[\d,]*`. */
  idPattern?: string;
  /** More patterns, each with its action: `{ 'POST {id}/publish': 'publish' }`. */
  extraPatterns?: Readonly<Record<string, string>>;
}

type RuleMap = Readonly<Record<string, string | Omit<PatternRuleConfig, 'pattern'>>>;

/** A map from pattern to route, or a list of rules of any kind. The first rule that applies wins. */
export type UrlRules =
  | RuleMap
  | readonly (
      | PatternRuleConfig
      | GroupRuleConfig
      | RestRuleConfig
      | UrlRule
      | { class: new () => UrlRule; [property: string]: unknown }
      | RuleMap
    )[];
