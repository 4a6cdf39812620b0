#!/usr/bin/env node
import { main } from './tooling/cli/main.js';

// A site's files must get this copy of Mullion, which loading the entry arranges.
process.exitCode = await main(process.argv.slice(2), () => import('./index.js'));
// A timer or socket that the site left open must not keep a stopped server alive.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
