import { PassThrough, type Readable } from 'node:stream';
import { ExitNotification, Message, type MessageStrategy, StreamMessageWriter } from 'vscode-languageserver/node';

/** For input that stops in the middle of a message, and an answer that waits for an editor that has gone. */
const LONGEST_MS = 5_000;

/**
 * Ends the server in good order: what was asked is answered, and the sites' processes are gone first. The library would
 * end at once, and where nothing adopts orphans, as in many containers, those would stay in the list of processes.
 */
export class Ending implements MessageStrategy {
  /** As stdin, with `exit` in the place of its end. */
  readonly input: Readable;
  private readonly unanswered = new Set<Promise<unknown>>();

  constructor(private readonly close: () => Promise<unknown>) {
    const input = (this.input = process.stdin.pipe(new PassThrough(), { end: false }));
    const exit = { jsonrpc: '2.0', method: ExitNotification.method };
    const end = (): void => {
      setTimeout(() => process.exit(1), LONGEST_MS);
      void new StreamMessageWriter(input).write(exit);
    };
    process.stdin.once('end', end).once('error', end);
    process.on('exit', () => void close());
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP'])
      process.on(signal, () => void close().then(() => process.exit()));
  }

  async handleMessage(message: Message, next: (message: Message) => void | Promise<void>): Promise<void> {
    if (Message.isNotification(message) && message.method === ExitNotification.method) {
      setTimeout(() => void next(message), LONGEST_MS);
      await Promise.allSettled([this.close(), ...this.unanswered]);
    }
    const answered = Promise.resolve(next(message));
    this.unanswered.add(answered);
    await answered.finally(() => this.unanswered.delete(answered));
  }
}
