import type { Engine } from '../../data.js';
import { jsxEngine } from '../jsx/engine.js';

export default (): Engine => jsxEngine('hono/jsx', (text) => text);
