import { MullionError } from '../../core/errors.js';
import type { Site } from '../../server/application/site.js';
import { errors } from '../overrides/errors.js';
import { Overrides } from '../overrides/find-overrides.js';
import { adviceOnForeign, explainOrphan, inspect } from '../overrides/inspect.js';
import type { Findings, Severity } from './findings.js';
import { readSource } from './load-failure.js';

const HOW_TO_MERGE = '"mullion overrides --diff" shows the change, and "mullion overrides --update" merges it.';

/** Warns of overrides whose original has changed or gone. Those of installed packages count, since the site shows them. */
export function reportOutdatedOverrides(site: Site, findings: Findings): void {
  const overrides = new Overrides(site);
  const report = (severity: Severity, error: MullionError, file: string): void =>
    findings.insist(severity, error, readSource(file, site.app.basePath), 0);
  const unused = findings.sorted().filter(({ code }) => code === 'MULLION_OVERRIDES_NOTHING');

  for (const override of overrides.all) {
    const { file, isOwn } = override;
    try {
      const found = inspect(overrides, override);
      if (found.status === 'outdated') {
        const remedy = isOwn ? HOW_TO_MERGE : adviceOnForeign(overrides, override);
        report('warning', errors.MULLION_OVERRIDE_OUTDATED(overrides.show(found.now.file), remedy), file);
      } else if (found.status === 'orphaned' && !unused.some((finding) => finding.file === overrides.show(file))) {
        report('warning', errors.MULLION_OVERRIDE_ORPHANED(explainOrphan(overrides, found)), file);
      }
    } catch (error) {
      if (!(error instanceof MullionError)) throw error;
      // A view that cannot be read is reported where it is compiled.
      if (error.code === 'MULLION_BAD_OVERRIDE_RECORD') report(isOwn ? 'error' : 'warning', error, override.recordFile);
    }
  }
}
