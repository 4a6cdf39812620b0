import { defineErrors } from '../errors.js';

export const errors = defineErrors({
  /** `get` or `bootstrap` names a component that neither the module nor its parents define. Add it to `components`. */
  MULLION_UNKNOWN_COMPONENT: (id: string, hint: string) => `There is no component "${id}".${hint}`,
  /** Making a component asks for that same component. Let one of those involved ask later, when it is used. */
  MULLION_COMPONENT_CYCLE: (id: string) => `The component "${id}" is needed, directly or not, to make itself.`,
});
