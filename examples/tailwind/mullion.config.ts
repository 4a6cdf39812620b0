import { defineConfig } from 'mullion';

export default defineConfig({
  name: 'My site',
  csp: true,
  theme: 'tailwind',
  vite: true,
  urlManager: { rules: { '': 'site/index', hello: 'site/hello' } },
});
