import path from 'node:path';
import { MESSAGE_FILE } from '../core/survey/kinds.js';
import { oneOf, type Spelling, type Survey } from '../core/survey/survey.js';
import { canonicalLanguage } from './language.js';

const ownCategories = oneOf('app', 'mullion');

/** Surveys a `messages/` folder. It comes after the code and templates, which say what the categories are called. */
export function surveyMessages(survey: Survey, folder: string): void {
  const spelling: Spelling = (entry) => {
    const lowered = entry.stem.toLowerCase();
    const isLowerUsed = lowered !== entry.stem && survey.mentions(MESSAGE_FILE.usage(lowered, '.json'));
    return ownCategories(entry) ?? (isLowerUsed ? lowered : entry.stem);
  };
  survey.inspectLinks(folder);
  for (const name of survey.list(folder).keys()) {
    if (canonicalLanguage(name) !== undefined) survey.inspectTree(path.join(folder, name), MESSAGE_FILE, spelling);
  }
}
