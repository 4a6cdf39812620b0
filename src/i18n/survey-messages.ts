import path from 'node:path';
import { unlessUnreadable } from '../core/code-file.js';
import type { MullionError } from '../core/errors.js';
import { MESSAGE_FILE } from '../core/survey/kinds.js';
import { oneOf, type Spelling, type Survey } from '../core/survey/survey.js';
import { canonicalLanguage } from './language.js';
import { listMessageFiles } from './message-files.js';
import { soundFiles } from './message-folders.js';

const ownCategories = oneOf('app', 'mullion');

/** Surveys the `messages/` of a theme, module or extension, where a faulty file is left out and fails no start. */
export function surveyAddedMessages(survey: Survey, folder: string, show: (file: string) => string): void {
  const report = (file: string, error: MullionError): void => survey.report(file, error);
  survey.expectFolder(folder);
  surveyMessages(survey, folder);
  unlessUnreadable(() => soundFiles(listMessageFiles(folder, show, survey.list, report), report));
}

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
