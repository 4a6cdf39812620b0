import { defineConfig } from 'mullion';
import { openDatabase, prepareDatabase } from './models/database.js';
import { preference, rememberPreferences } from './models/preferences.js';
import { findAccount } from './models/accounts.js';

export default defineConfig({
  id: 'blog',
  name: 'Daylight',
  csp: true,
  compress: true,
  securityHeaders: true,

  theme: (request) => preference(request, 'theme'),
  on: { beforeRequest: rememberPreferences },

  urlManager: {
    normalize: true,
    rules: {
      'tags/<tag:[a-z-]+>': 'post/index',
      '': 'post/index',
      'posts/<slug:[a-z0-9-]+>': 'post/view',
      'posts/<slug:[a-z0-9-]+>/cover': 'post/cover',
      '<action:search|archive>': 'post/<action>',
      'feed.xml': 'post/feed',
      '<action:about|login|logout>': 'site/<action>',
    },
  },

  aliases: { '@htmx': new URL('.', import.meta.resolve('htmx.org')) },
  bundles: { htmx: { js: ['@htmx/htmx.min.js'] } },

  db: openDatabase,
  bootstrap: [prepareDatabase],
  user: { findIdentity: (id, app) => findAccount(app, 'id', id) },
  rbac: {
    permissions: ['moderate', 'write'],
    roles: { moderator: ['moderate'], admin: ['moderator', 'write'] },
  },
});
