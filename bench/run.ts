import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import type { Result } from './measure.js';

const SUITES = ['catalogue', 'compile', 'routing', 'download', 'grid'];

/** Each suite has a process of its own, so that none inherits another's heap or compiled code. */
async function runApart(suite: string): Promise<Result[]> {
  const child = fork(JITI, [fileURLToPath(import.meta.url), suite]);
  let results: Result[] | undefined;
  child.on('message', (message) => (results = message as Result[]));
  await once(child, 'close');
  if (results === undefined) throw new Error(`The suite "${suite}" failed.`);
  return results;
}

function report({ name, ratio, atLeast, atMost }: Result): boolean {
  const met = ratio >= (atLeast ?? -Infinity) && ratio <= (atMost ?? Infinity);
  const target = atLeast !== undefined ? `at least ${atLeast}` : atMost !== undefined ? `at most ${atMost}` : '';
  console.log(`  ${name.padEnd(72)}${ratio.toFixed(2).padStart(8)}  ${target}${met ? '' : '  MISSED'}`);
  return met;
}

const JITI = fileURLToPath(new URL('lib/jiti-cli.mjs', import.meta.resolve('jiti/package.json')));
const asked = process.argv.slice(2);

if (process.send !== undefined) {
  const suite = (await import(`./${asked[0]}.ts`)) as { default: () => Promise<Result[]> };
  process.send(await suite.default(), () => process.exit());
} else {
  for (const suite of asked.length > 0 ? asked : SUITES) {
    console.log(suite);
    if ((await runApart(suite)).map(report).includes(false)) process.exitCode = 1;
  }
}
