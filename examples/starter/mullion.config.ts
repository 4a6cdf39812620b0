import { defineConfig } from 'mullion';

export default defineConfig({
  name: 'My site',
  csp: true,
  theme: 'basic',
  themeSettings: { basic: { accent: '#1f5fae' } },
  urlManager: { rules: { '': 'site/index', hello: 'site/hello' } },
});
