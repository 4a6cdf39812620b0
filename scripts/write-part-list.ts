import { readFileSync, writeFileSync } from 'node:fs';
import { MARKER, partList } from './part-list.js';

const page = new URL('../docs/parts.md', import.meta.url);
const [introduction] = readFileSync(page, 'utf8').split(MARKER);
writeFileSync(page, `${introduction}${MARKER}${await partList()}`);
