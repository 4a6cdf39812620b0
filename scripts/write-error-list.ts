import { readFileSync, writeFileSync } from 'node:fs';
import { errorList, MARKER } from './error-list.js';

const page = new URL('../docs/errors.md', import.meta.url);
const [introduction] = readFileSync(page, 'utf8').split(MARKER);
writeFileSync(page, `${introduction}${MARKER}${errorList()}`);
