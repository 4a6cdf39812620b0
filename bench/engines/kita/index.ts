import { createRequire } from 'node:module';
import type { Engine } from '../../data.js';
import { jsxEngine } from '../jsx/engine.js';

const { escapeHtml } = createRequire(import.meta.url)('@kitajs/html') as { escapeHtml: (text: string) => string };

export default (): Engine => jsxEngine('@kitajs/html', escapeHtml);
