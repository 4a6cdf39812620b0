/** A kind of file or folder that Mullion finds by its name. */
export interface Kind {
  format: 'folder' | 'code' | 'json' | 'template' | 'asset';
  /** The endings that Mullion reads. */
  endings: readonly string[];
  /** Splits a name into its stem and its ending, if that is one of the endings or a likely slip for one. */
  pattern: RegExp;
  /** What a site's code or templates hold if they ask for a file under this very name, which is then no slip. */
  usage(stem: string, ending: string): RegExp;
}

const QUOTE = '[\'"`]';
/** Such as `render(`, `layout = ` or `include(wide ? `. */
const ASKS_FOR_VIEW = String.raw`(?:[lL]ayout|render|include|[vV]iew|stream)\w*[^\n(=]{0,30}[(=:]\s*(?:[^\n;,(){}]{0,100}[?:]\s*)?`;

export const FOLDER: Kind = {
  format: 'folder',
  endings: [''],
  pattern: /^(.*)()$/,
  usage: (stem) => new RegExp(`${QUOTE}(?:[@\\w./-]{0,200}/)?${literal(stem)}/`),
};

export const LANGUAGE_FOLDER: Kind = {
  ...FOLDER,
  usage: (stem) => new RegExp(`(?:${QUOTE}|[/:|])${literal(stem)}(?:${QUOTE}|[/|>])`),
};

export const CODE: Kind = {
  format: 'code',
  endings: ['.ts', '.js', '.mjs'],
  pattern: /^(.+?)(?<!\.(?:d|test|spec))(\.[cm]?[jt]sx?(?:\.txt)?\s*)$/i,
  usage: (stem) => new RegExp(`/${literal(stem)}(?:\\.[cm]?[jt]sx?)?${QUOTE}`),
};

/** A module whose default export is settings, which other tools would also take as data. */
export const SETTINGS: Kind = { ...CODE, pattern: /^(.+?)(\.(?:[cm]?[jt]sx?|json[c5]?|ya?ml|toml)(?:\.txt)?\s*)$/i };

export const JSON_FILE: Kind = {
  format: 'json',
  endings: ['.json'],
  pattern: /^(.+?)((?:\.json)?\.(?:json[c5]?|ya?ml|toml)\s*|\.json\.txt)$/i,
  usage: (stem, ending) => new RegExp(`[/'"\`]${literal(stem + ending)}${QUOTE}`),
};

export const MESSAGE_FILE: Kind = {
  ...JSON_FILE,
  usage(stem, ending) {
    if (ending !== '.json') return JSON_FILE.usage(stem, ending);
    const category = `${QUOTE}(?:[\\w/-]{0,200}/)?${literal(stem)}${QUOTE}`;
    return new RegExp(`\\bt\\(\\s*(?:${category}\\s*,\\s*[^\\s{]|[^;%]{1,300},\\s*${category},?\\s*\\))`);
  },
};

export const TEMPLATE: Kind = {
  format: 'template',
  endings: ['.eta'],
  pattern: /^(.+?)(\.eta(?:\.(?:txt|html?|xml|eta))?\s*|\.(?:html?|ejs|njk|hbs|twig|tpl|php))$/i,
  usage(stem, ending) {
    const name = `${literal(stem + ending.replace(/\.eta$/, ''))}(?:\\.eta)?${QUOTE}`;
    return new RegExp(`(?:${ASKS_FOR_VIEW}${QUOTE}|/)${name}`);
  },
};

export const WIDGET_STYLE: Kind = {
  format: 'asset',
  endings: ['.css'],
  pattern: /^(.+?)(\.css(?:\.txt)?\s*)$/i,
  usage: (stem, ending) => JSON_FILE.usage(stem, ending),
};

export const WIDGET_SCRIPT: Kind = {
  format: 'asset',
  endings: ['.client.js', '.client.ts'],
  pattern: /^(.+?)([._-]client\.[cm]?[jt]s(?:\.txt)?\s*)$/i,
  usage: (stem, ending) => JSON_FILE.usage(stem, ending),
};

function literal(text: string): string {
  return text.replace(/[^\w\u0080-\uffff]/g, '\\$&');
}
