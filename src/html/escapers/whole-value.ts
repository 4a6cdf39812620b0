import { decodeHTMLAttribute } from 'entities/decode';
import { escapeText } from '../escape-text.js';
import type { Judge, Report } from '../output.js';
import type { JudgedType, EscapingRules } from '../rules.js';
import { checkAppendedQuestion, checkConfig, checkQuestion } from './htmx.js';
import { checkUrls } from './url.js';

/** Checks all the text of an attribute's value, and returns what to print in its place. */
export function checkValue(text: string, type: JudgedType, rules: EscapingRules, report: Report): string {
  switch (type) {
    case 'question':
      return checkQuestion(text, report);
    case 'appendedQuestion':
      return checkAppendedQuestion(text);
    case 'config':
      return checkConfig(text, report);
    default:
      return checkUrls(text, type, rules, report);
  }
}

/** The same for markup, such as that of a value that several pieces built. */
export function judgeValue(type: JudgedType, rules: EscapingRules): Judge {
  return (markup, report) => {
    const text = decodeHTMLAttribute(markup);
    const checked = checkValue(text, type, rules, report);
    return checked === text ? markup : escapeText(checked);
  };
}
