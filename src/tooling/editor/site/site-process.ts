import { existsSync, rmSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { MullionError } from '../../../core/errors.js';
import { sourcesOf } from '../../dev/sources.js';
import { Answers } from '../answers/answers.js';
import type { Assignment, Message, Question } from '../channel.js';
import { errors } from '../errors.js';
import { KeptSite } from './kept-site.js';
import { findTypeScript } from './typescript.js';

/** Code that loops for ever would never see the server go, so another thread looks out for that. */
const WATCHDOG = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, 'SIGKILL'), 2000)`;

/** Loads a site, and answers the server's questions about it until the server lets go. */
export async function runSite(assignment: Assignment): Promise<void> {
  // The usual ten frames often end before they reach the site's own code.
  Error.stackTraceLimit = 50;
  const [send, exit] = [process.send!.bind(process), process.exit.bind(process)];
  const tell = (message: Message): unknown => send({ mullion: message }, undefined, undefined, () => {});
  process.on('disconnect', () => {
    rmSync(assignment.scratch, { recursive: true, force: true });
    exit();
  });
  new Worker(WATCHDOG, { eval: true }).unref();
  // As an error, the call is reported with its file and line.
  process.exit = (code) => {
    throw errors.MULLION_SITE_STOPPED(`calls process.exit(${code ?? ''}). Throw an error in its place.`);
  };
  process.on('uncaughtException', (error: unknown) => {
    console.error(error);
    tell({ type: 'threw', message: error instanceof Error ? error.message : String(error) });
  });
  if (existsSync(assignment.root)) process.chdir(assignment.root);

  const { ts, untyped } = findTypeScript(assignment.root);
  if (assignment.stopped === undefined) tell({ type: 'loading' });
  const site = await KeptSite.load(assignment, ts, () => tell({ type: 'opened' }));
  const answers = new Answers(site, assignment.stopped);
  const answer = async ({ method, args, files, diskVersion }: Question): Promise<unknown> => {
    site.update(files, diskVersion);
    return await (answers[method] as (...args: unknown[]) => unknown)(...args);
  };
  process.on('message', ({ mullion: question }: { mullion: Question }) => {
    answer(question).then(
      (result) => tell({ type: 'answer', id: question.id, result }),
      (error: Error) => {
        if (!(error instanceof MullionError)) console.error(error);
        tell({ type: 'answer', id: question.id, error: error.message ?? String(error) });
      },
    );
  });
  tell({ type: 'loaded', sources: sourcesOf(site.subject.open.site), failure: site.failure, untyped });
}
