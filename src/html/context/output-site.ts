import type { MullionError } from '../../core/errors.js';
import type { EscapingRules } from '../rules.js';
import type { OutputFlow } from './flow.js';
import type { Form } from './forms.js';
import type { Fact } from './span.js';
import type { State } from './state.js';

/** What the planner can find out about an output, when it is asked. */
export interface Surroundings {
  rules: EscapingRules;
  /** None if the expression cannot be seen. */
  forms: () => readonly Form[];
  /** What may be printed just before and just after it, as `Neighbours.text` gives that. */
  before: () => string[];
  after: () => string[];
  /** The names that the template's static text compares with the string 'true' or 'false'. */
  comparedToWords: () => ReadonlySet<string>;
  /** Whether the template's scripts hand any string to the browser as markup. */
  writesMarkup: () => boolean;
  /** Notes a mistake that does not keep the template from compiling. */
  note: (error: MullionError) => void;
}

/** An output, with all the states that it may be printed in, and all that is known of the name or value round it. */
export interface OutputSite extends Surroundings {
  output: OutputFlow;
  states: State[];
  facts: Set<Fact>;
}
