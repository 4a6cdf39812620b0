import { expect } from 'vitest';
import '../../../src/index.js';
import { checkSite } from '../../../src/tooling/check/check.js';
import { makeSite } from '../../support/site.js';

/** Checks a site, in which each line that must be reported ends in `✗ CODE` (an error) or `⚠ CODE` (a warning). */
export async function expectMarked(files: Record<string, string>) {
  const MARK = / ([✗⚠]) ([A-Z_]+)$/gm;
  const expected = Object.entries(files).flatMap(([file, text]) =>
    Array.from(text.matchAll(MARK), ({ 1: sign, 2: code, index }) => {
      return `${file}:${text.slice(0, index).split('\n').length} ${sign === '✗' ? 'error' : 'warning'} MULLION_${code}`;
    }),
  );
  const root = makeSite(
    Object.fromEntries(Object.entries(files).map(([file, text]) => [file, text.replace(MARK, '')])),
  );
  const report = await checkSite(root);
  const found = report.findings.map(({ file, line, severity, code, message }) => {
    const summary = `${file}:${line} ${severity} ${code}`;
    return expected.includes(summary) ? summary : `${summary}: ${message}`;
  });
  expect(found.sort()).toEqual(expected.sort());
  return { root, ...report, messages: report.findings.map(({ message }) => message).join('\n') };
}
