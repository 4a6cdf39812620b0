import tailwindcss from '@tailwindcss/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [tailwindcss()],
  build: {
    manifest: true,
    outDir: 'build',
    // Mullion serves public/ itself.
    copyPublicDir: false,
    // Each entry that a view names in $page.registerEntry().
    rolldownOptions: { input: ['src/style.css'] },
  },
});
