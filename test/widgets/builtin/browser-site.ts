import type { Browser, BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { type Config, createApp } from '../../../src/index.js';
import { launchBrowser } from '../../support/browser.js';
import { makeSite } from '../../support/site.js';

const FILES = {
  'views/layouts/main.eta': `<!doctype html><html lang="en"><head><title>Test</title><link rel="icon" href="/site/none"></head>
    <body><main><h1>Test</h1><%= $content %></main></body></html>`,
  'controllers/SiteController.js': `import { Controller } from 'mullion';
    export default class extends Controller {
      csrf = false;
      actionIndex() { return this.render('index'); }
      actionPart(params) {
        this.response.statusCode = params.int('status', 200);
        return this.renderAjax(params.string('view', 'part'));
      }
      actionGo() { return this.redirect('/site/echo?arrived=1'); }
      actionNone() { this.response.statusCode = 204; }
      actionEcho() {
        const { method, query, body, headers } = this.request;
        this.response.format = 'json';
        return { method, query, body, token: headers['x-csrf-token'] };
      }
    }`,
};

interface Options extends BrowserContextOptions {
  files?: Record<string, string>;
  config?: Config;
  url?: string;
}

/** Gives a suite a browser. Each page is served under a strict policy, and any error in it fails the test. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  return async (view: string, { files, config, url = '/', ...options }: Options = {}) => {
    const basePath = makeSite({ ...FILES, 'views/site/index.eta': view, ...files });
    const app = await createApp({ basePath, csp: true, ...config });
    const origin = await app.listen();
    const context = await browser.newContext(options);
    const page = await context.newPage();
    page.setDefaultTimeout(15_000);
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => {
      if (/Content.Security.Policy|pattern/i.test(message.text())) problems.push(message.text());
    });
    onTestFinished(async () => {
      await context.close();
      await app.close();
      expect(problems).toEqual([]);
    });
    const response = await page.goto(origin + url);
    expect(response!.status()).toBe(200);
    if (config?.csp !== false) expect(response!.headers()['content-security-policy']).toContain("'nonce-");
    return Object.assign(page, { origin, problems });
  };
}
