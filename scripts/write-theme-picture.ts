import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Controller, createApp, type Html, Model, type Rules } from 'mullion';
import { chromium } from 'playwright-core';
import { buildTailwind } from '../test/support/tailwind.js';

const PICTURE = fileURLToPath(new URL('../docs/themes.png', import.meta.url));
const THEMES = ['basic', 'bootstrap', 'tailwind'];
const FRAME = { width: 380, height: 510 };

const VIEW = `<!doctype html>
<html lang="en"><head><style>html body { margin: 0; padding: 12px 20px } .tabs { margin: 0 }</style></head><body><div>
<widget:Tabs><slot:tab label="Planets">
  <widget:Alert type="success" message="Mars was saved." />
  <widget:GridView data-provider="<%= planets %>" page-size="<%= 2 %>" default-sort="name" summary="<%= false %>"
    columns="<%= ['name', 'moons'] %>" />
  <widget:ActiveForm as="form"><%= form.field(model, 'email') %></widget:ActiveForm>
</slot:tab><slot:tab label="Moons">Titan</slot:tab><slot:tab label="Comets">Halley</slot:tab></widget:Tabs>
</div></body></html>`;

class Signup extends Model {
  email = 'ann@';

  override rules(): Rules<this> {
    return [['email', 'email', { message: 'That is no email address.' }]];
  }
}

class SiteController extends Controller {
  async actionIndex(): Promise<Html> {
    const model = new Signup();
    await model.validate();
    const moons = { Earth: 1, Mars: 2, Mercury: 0, Neptune: 16, Venus: 0 };
    return this.render('index', { model, planets: Object.entries(moons).map(([name, moons]) => ({ name, moons })) });
  }
}

function sheetOf(shots: Buffer[]): string {
  const figures = shots.map(
    (shot, index) =>
      `<figure><figcaption>theme: '${THEMES[index]}'</figcaption><img src="data:image/png;base64,${shot.toString('base64')}"></figure>`,
  );
  return `<!doctype html><style>
    body { display: flex; gap: 16px; width: max-content; margin: 0; padding: 16px; background: #1d2127 }
    figure { margin: 0 }
    figcaption { margin-bottom: 10px; color: #eceef1; font: 16px monospace }
    img { display: block; border-radius: 8px }
  </style>${figures.join('')}`;
}

const basePath = mkdtempSync(path.join(tmpdir(), 'mullion-'));
const files = {
  'views/site/index.eta': VIEW,
  'themes/tailwind/theme.json': '{ "extends": "tailwind", "bundles": [{ "css": ["app.css"] }] }',
  'public/app.css': await buildTailwind(),
};
for (const [name, text] of Object.entries(files)) {
  mkdirSync(path.dirname(path.join(basePath, name)), { recursive: true });
  writeFileSync(path.join(basePath, name), text);
}

const app = await createApp({
  basePath,
  logger: false,
  controllerMap: { site: SiteController },
  themeSettings: { basic: {}, bootstrap: {} },
  theme: (request) => request.query.theme,
});
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
  args: ['--disable-lcd-text', '--disable-background-networking'],
});
try {
  const origin = await app.listen({ port: 0, host: '127.0.0.1' });
  const page = await browser.newPage({ viewport: FRAME, reducedMotion: 'reduce' });
  const shots: Buffer[] = [];
  for (const theme of THEMES) {
    await page.goto(`${origin}/?theme=${theme}`);
    shots.push(await page.screenshot());
  }
  const sheet = await browser.newPage();
  await sheet.setContent(sheetOf(shots));
  await sheet.locator('body').screenshot({ path: PICTURE });
} finally {
  await browser.close();
  await app.close();
  rmSync(basePath, { recursive: true });
}
