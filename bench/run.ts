import { answer, Apart } from './apart.js';
import type { Result } from './measure.js';

const SUITES = [
  'pages',
  'titles',
  'memory',
  'http',
  'ejs',
  'start-up',
  'features',
  'tags',
  'compile',
  'check',
  'build',
  'editor',
  'routing',
  'download',
  'grid',
  'parts',
  'soak',
];

function report({ name, ratio, best, atLeast, atMost, bestAtLeast }: Result): boolean {
  const met = ratio >= (atLeast ?? 0) && ratio <= (atMost ?? Infinity) && (best ?? 0) >= (bestAtLeast ?? 0);
  const notes = [
    best !== undefined && `best batch ${best.toFixed(2).padStart(5)}`,
    atLeast !== undefined && `at least ${atLeast}`,
    bestAtLeast !== undefined && `and ${bestAtLeast} by the best batch`,
    atMost !== undefined && `at most ${atMost}`,
    !met && 'MISSED',
  ];
  console.log(`  ${name.padEnd(72)}${ratio.toFixed(2).padStart(8)}  ${notes.filter(Boolean).join('  ')}`.trimEnd());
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
