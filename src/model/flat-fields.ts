/** As the default of `limits.depth`. */
const DEEPEST = 10;

/**
 * A form's part of a body whose parser keeps names such as `Signup[email]` whole, as Hono's and Express's simple one do.
 * Of a name that came twice the last value counts, since a checkbox follows the hidden field that stands in for it.
 */
export function nestFlatFields(data: object, formName: string): object | undefined {
  let form: Record<string, unknown> | undefined;
  for (const key of Object.keys(data)) {
    if (!key.startsWith(`${formName}[`) || !key.endsWith(']')) continue;
    const steps = key.slice(formName.length + 1, -1).split('][');
    const isList = steps.length > 1 && steps.at(-1) === '' && steps.pop() === '';
    if (steps.length > DEEPEST || steps.includes('__proto__')) continue;
    const last = steps.pop()!;
    let holder = (form ??= {});
    for (const step of steps) {
      const inner = Object.hasOwn(holder, step) ? holder[step] : undefined;
      const isGroup = typeof inner === 'object' && inner !== null && !Array.isArray(inner);
      holder = (holder[step] = isGroup ? inner : {}) as Record<string, unknown>;
    }
    const values: unknown[] = [Reflect.get(data, key)].flat();
    holder[last] = isList ? values : values.at(-1);
  }
  return form;
}

let mayBeMerged = false;

/**
 * Says that bodies may come from qs, Express's extended parser. It makes one list of a control's values and its hidden
 * field's. Nothing tells such a list from one that was sent, so any other program keeps its lists as they are.
 */
export function expectMergedFields(): void {
  mayBeMerged = true;
}

/** What was chosen, for an attribute that takes one value, a boolean or a list. */
export function withoutStandIn(value: unknown, takes: 'one' | 'boolean' | 'list'): unknown {
  if (!mayBeMerged || !Array.isArray(value) || typeof value[1] !== 'string') return value;
  if (value[0] !== '' && (takes !== 'boolean' || value[0] !== '0')) return value;
  return takes !== 'list' && value.length === 2 ? value[1] : value.slice(1);
}
