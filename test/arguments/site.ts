import { onTestFinished, vi } from 'vitest';
import type { Config } from '../../src/index.js';
import { Template } from '../../src/view/files/template.js';
import { appWith } from '../support/app.js';
import type { Outcome } from './trial.js';

/** A site logs a mistake once for each place, but here one place makes every mistake in turn. */
const warnings = vi.hoisted((): string[] => []);

vi.mock('../../src/core/caller-log.js', async (original) => {
  const warn = ({ message }: Error) => void warnings.push(message);
  return { ...(await original()), warnOfCallers: () => warn, warnProcess: warn };
});

export async function outcomeOf(work: () => unknown): Promise<Outcome> {
  warnings.length = 0;
  try {
    return { output: String((await work()) ?? ''), warnings: [...warnings] };
  } catch (error) {
    return { error: error as Error, warnings: [] };
  }
}

/** A site, and a function that answers one request to it with any action. */
export async function trialSite(files: Record<string, string>, config: Config = {}) {
  const spy = vi.spyOn(Template.prototype, 'report').mockImplementation((_, problem) => warnings.push(String(problem)));
  onTestFinished(() => spy.mockRestore());
  let action: (controller: any) => unknown;
  const actionIndex = function (this: unknown) {
    return action(this);
  };
  const { app, logs } = await appWith(actionIndex, { csrf: false, ...config }, files);
  const answer = async (work: typeof action): Promise<Outcome> => {
    action = work;
    logs.length = warnings.length = 0;
    const { statusCode, headers, body } = await app.inject({ url: '/', headers: { cookie: 'a=b' } });
    const error = logs.find(({ level }) => level >= 50)?.err;
    const output = `${statusCode} ${JSON.stringify({ ...headers, date: '', etag: '', connection: '' })} ${body}`;
    return { output, error, warnings: [...warnings, ...logs.map(({ msg }) => msg)] };
  };
  return { app, answer };
}
