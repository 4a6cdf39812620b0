// A process that writes until it is killed, and prints each number once it has been told that it is stored.
import { writeSync } from 'node:fs';
import { createServices } from '../../../src/services/services.js';

const [runtimePath = '', name = ''] = process.argv.slice(2);
const { components, sessions } = await createServices({}, { id: 'test', runtimePath, log: console });
const state = components.state();
writeSync(1, `${components.security().sign('same')}\n`);
for (let count = 1; ; count++) {
  await Promise.all([
    state.set(name, { count, padding: 'x'.repeat(200_000) }),
    sessions.put('shared', `${name}${count}`, ''),
  ]);
  writeSync(1, `${count}\n`);
}
