import { answer, Apart } from './apart.js';
import type { Result } from './measure.js';

const SUITES = [
  'pages',
  'memory',
  'http',
  'start-up',
  'features',
  'compile',
  'check',
  'routing',
  'download',
  'grid',
  'soak',
];

function report({ name, ratio, atLeast, atMost }: Result): boolean {
  const met = ratio >= (atLeast ?? -Infinity) && ratio <= (atMost ?? Infinity);
  const target = atLeast !== undefined ? `at least ${atLeast}` : atMost !== undefined ? `at most ${atMost}` : '';
  console.log(`  ${name.padEnd(72)}${ratio.toFixed(2).padStart(8)}  ${target}${met ? '' : '  MISSED'}`.trimEnd());
  return met;
}

if (process.send !== undefined) {
  answer(async (suite: string) => ((await import(`./${suite}.ts`)) as { default: () => Promise<Result[]> }).default());
} else {
  const asked = process.argv.slice(2);
  for (const suite of asked.length > 0 ? asked : SUITES) {
    console.log(suite);
    const runner = new Apart<string, Result[]>(new URL(import.meta.url));
    const results = await runner.ask(suite).finally(() => runner.stop());
    if (results.map(report).includes(false)) process.exitCode = 1;
  }
}
