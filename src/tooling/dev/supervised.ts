import { reportException } from '../../server/application/debug/exception-report.js';
import type { Message } from './channel.js';

/** Does the work of a process that the supervisor has started, and tells it of a failure. It returns the exit code. */
export async function supervised(root: string, work: (orphaned: Promise<unknown>) => Promise<void>): Promise<number> {
  // The usual ten frames often end before they reach the site's own code.
  Error.stackTraceLimit = 50;
  const fail = async (error: unknown): Promise<number> => {
    await tell({ type: 'failed', report: reportException(error, root) });
    return 1;
  };
  process.on('uncaughtException', (error) => void fail(error).then((code) => process.exit(code)));
  const orphaned = new Promise((resolve) => (process.connected ? process.once('disconnect', resolve) : resolve(true)));
  // Whatever the process is still doing, even starting, it must not outlive the command.
  void orphaned.then(() => setTimeout(() => process.exit(), 2_000));
  return work(orphaned).then(() => 0, fail);
}

export function tell(message: Message): Promise<unknown> {
  return new Promise((resolve) => process.send!(message, undefined, undefined, resolve));
}
