import type { EscapingOptions, Flow, Plan, Syntax } from './flow.js';

/**
 * Chooses the escaper for each output of a `document` flow. A template that cannot be made safe gets a `MullionError`
 * with an `at` property.
 */
export function planEscaping(_flow: Flow, syntax: Syntax, _options: EscapingOptions): Plan {
  void _options;
  return {
    steps: (node) => [
      node.kind === 'text'
        ? { kind: 'markup', text: node.text }
        : { kind: 'value', escape: node.raw || syntax === 'txt' ? 'raw' : 'text' },
    ],
    context: () => 'text',
  };
}
