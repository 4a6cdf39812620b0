import path from 'node:path';
import type { Survey } from '../../core/survey/survey.js';
import { Source } from '../../view/compiler/source.js';
import type { Findings } from './findings.js';
import { readSource } from './load-failure.js';

/** Reports as errors what start-up only warns of: files that are misnamed, broken links and wrong encodings. */
export function reportSurvey(survey: Survey, basePath: string, findings: Findings): void {
  const reported = findings.sorted();
  for (const { file, line, error } of survey.finish(() => {})) {
    const source = readSource(file, basePath);
    // A file that could not be compiled or loaded has been reported already.
    if (reported.some(({ file, message }) => file === source.shownAs && message.includes(error.message))) continue;
    const lines = source.text.split('\n');
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    const indent = Math.max(0, lines[line - 1]?.search(/\S/) ?? 0);
    if (['MULLION_MISNAMED_FILE', 'MULLION_UNREAD_FOLDER'].includes(error.code))
      findings.error(error, new Source(file, source.shownAs, ''), 0);
    // Its lines may hold secrets, so the excerpt shows none of them.
    else if (path.basename(file) === '.env')
      findings.error(error, new Source(file, source.shownAs, '\n'.repeat(line)), line - 1);
    else findings.error(error, source, start + indent);
  }
}
