import { type ChildProcess, fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const JITI = fileURLToPath(new URL('lib/jiti-cli.mjs', import.meta.resolve('jiti/package.json')));

/** One of the benchmark's modules in a process of its own, so that it inherits no other's heap or compiled code. */
export class Apart<Question, Answer> {
  private readonly child: ChildProcess;
  /** Settles once the module listens. */
  private readonly ready: Promise<unknown>;

  constructor(
    private readonly module: URL,
    args: string[] = [],
    execArgv: string[] = [],
  ) {
    const env = { ...process.env, NODE_ENV: 'production', JITI_INTEROP_DEFAULT: 'false' };
    this.child = fork(JITI, [fileURLToPath(module), ...args], { env, execArgv, serialization: 'advanced' });
    this.ready = this.next();
  }

  async ask(question: Question): Promise<Answer> {
    await this.ready;
    this.child.send({ question });
    return this.next();
  }

  stop(): void {
    this.child.kill();
  }

  private next(): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const fail = (): void => reject(new Error(`${this.module.pathname} ended without an answer.`));
      this.child.once('exit', fail).once('message', ({ answer }: { answer: Answer }) => {
        this.child.off('exit', fail);
        resolve(answer);
      });
    });
  }
}

/** The other end of an `Apart`. It ends with its parent. */
export function answer<Question>(work: (question: Question) => unknown): void {
  process.on('message', ({ question }: { question: Question }) => {
    void Promise.resolve(work(question)).then((answer) => process.send!({ answer }));
  });
  process.on('disconnect', () => process.exit());
  process.send!({});
}
