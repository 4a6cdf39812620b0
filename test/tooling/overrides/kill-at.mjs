// Preloaded into the command. It counts the moments at which the command changes a file below the working directory,
// and sends the process SIGKILL at the one that KILL_AT names. A write is cut off half way.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import process from 'node:process';

let moments = 0;
const isLast = () => ++moments === Number(process.env.KILL_AT);
const die = () => process.kill(process.pid, 'SIGKILL');
const isSites = (file) => typeof file === 'number' || String(file).startsWith(process.cwd());

const { writeFileSync } = fs;
fs.writeFileSync = (file, content, ...rest) => {
  if (!isSites(file) || !isLast()) return writeFileSync(file, content, ...rest);
  writeFileSync(file, content.slice(0, content.length / 2), ...rest);
  die();
};
for (const name of ['renameSync', 'rmSync']) {
  const change = fs[name];
  fs[name] = (file, ...rest) => {
    const counts = isSites(file) && fs.existsSync(file);
    change(file, ...rest);
    if (counts && isLast()) die();
  };
}
syncBuiltinESMExports();
