import type * as entry from '../dist/express.js' with { 'resolution-mode': 'import' };

declare const mullion: typeof entry.default & { default: typeof entry.default; errorPages: typeof entry.errorPages };

declare namespace mullion {
  type ExpressOptions = entry.ExpressOptions;
}

export = mullion;
