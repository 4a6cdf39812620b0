import type { EscapingRules } from '../rules.js';
import type { OutputFlow } from './flow.js';
import type { Fact } from './span.js';
import type { State } from './state.js';

/** An output, with all the states that it may be printed in, and all that is known of the name or value round it. */
export interface OutputSite {
  output: OutputFlow;
  states: State[];
  facts: Set<Fact>;
  rules: EscapingRules;
}
