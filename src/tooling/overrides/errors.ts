import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** The view that an override was copied from has changed since. It is a warning of `mullion check`. */
  MULLION_OVERRIDE_OUTDATED: (original: string, remedy: string) =>
    `This view was copied from ${original}, which has changed since. ${remedy}`,
  /** The view that an override was copied from has been moved or removed. It is a warning of `mullion check`. */
  MULLION_OVERRIDE_ORPHANED: (explanation: string) => explanation,
  /** An override's record under `.mullion/` is damaged, or was written by a later Mullion. It is left as it is. */
  MULLION_BAD_OVERRIDE_RECORD: (file: string, problem: string, remedy: string) => `${file} ${problem}. ${remedy}`,
  /** An override was saved while `mullion overrides --update` was merging into it. It is left as it was saved. */
  MULLION_OVERRIDE_BUSY: (file: string) =>
    `${file} changed during the merge, so it was left alone. Run the command again.`,
});
