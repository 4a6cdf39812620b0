import { existsSync } from 'node:fs';
import path from 'node:path';
import type { AxeResults, Result } from 'axe-core';
import type { Browser, BrowserType, Page } from 'playwright-core';
import { causedBy } from '../../core/errors.js';
import { errors } from './errors.js';

const PROGRAMS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
/** These judge a whole page, and a widget is only a part of one. */
const PAGE_RULES = ['bypass', 'landmark-one-main', 'page-has-heading-one', 'region'];
const MOST_ELEMENTS = 5;

/** Runs axe on pages in Chromium. */
export class Auditor {
  private missingStyles: string[] = [];

  private constructor(
    private readonly browser: Browser,
    private readonly page: Page,
    private readonly axeSource: string,
  ) {
    const note = (type: string, url: string): unknown => type === 'stylesheet' && this.missingStyles.push(url);
    page.on('requestfailed', (request) => note(request.resourceType(), request.url()));
    page.on(
      'response',
      (response) => response.status() >= 400 && note(response.request().resourceType(), response.url()),
    );
  }

  static async start(): Promise<Auditor> {
    const [axe, playwright] = await Promise.all([
      ifInstalled('axe-core', import('axe-core')),
      ifInstalled('playwright-core', import('playwright-core')),
    ]);
    if (axe === undefined || playwright === undefined) {
      const names = [axe ? [] : 'axe-core', playwright ? [] : 'playwright-core'].flat();
      const need = `the package${names.length > 1 ? 's' : ''} ${names.join(' and ')}`;
      throw errors.MULLION_NEEDS_BROWSER(need, `Run: npm install --save-dev ${names.join(' ')}`);
    }
    const browser = await launch(playwright.chromium);
    // An element that is still fading in has no contrast yet.
    const page = await browser.newPage({ locale: 'en-US', timezoneId: 'UTC', reducedMotion: 'reduce' });
    return new Auditor(browser, page, axe.default.source);
  }

  /** Describes each problem of the page at a URL. */
  async audit(url: string, isWholePage: boolean): Promise<string[]> {
    this.missingStyles = [];
    await this.page.goto(url);
    const rules = Object.fromEntries((isWholePage ? [] : PAGE_RULES).map((id) => [id, { enabled: false }]));
    // Evaluated, since the site's policy would refuse a script tag.
    await this.page.evaluate(`${this.axeSource};0`);
    const options = JSON.stringify({ rules, resultTypes: ['violations'] });
    const violations = await this.page.evaluate<AxeResults['violations']>(
      `axe.run(${options}).then((results) => results.violations)`,
    );
    const unstyled = [...new Set(this.missingStyles)].map(
      (style) => `The stylesheet ${style} did not load, so contrast was not checked as visitors see it.`,
    );
    return [...violations.map(describe), ...unstyled];
  }

  close(): Promise<void> {
    return this.browser.close();
  }
}

async function ifInstalled<T>(name: string, loading: Promise<T>): Promise<T | undefined> {
  try {
    return await loading;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_MODULE_NOT_FOUND' && message.includes(`'${name}'`)) return undefined;
    throw error;
  }
}

/** The one in `$CHROMIUM`; or else Playwright's own, one on the `PATH`, or an installed Chrome or Edge. */
async function launch(chromium: BrowserType): Promise<Browser> {
  const { CHROMIUM, PATH = '' } = process.env;
  const onPath = PROGRAMS.flatMap((name) => PATH.split(path.delimiter).map((folder) => path.join(folder, name)));
  const executablePath = CHROMIUM || [chromium.executablePath(), ...onPath].find((file) => existsSync(file));
  let failure: unknown;
  for (const where of executablePath ? [{ executablePath }] : [{ channel: 'chrome' }, { channel: 'msedge' }]) {
    try {
      return await chromium.launch({ ...where, args: ['--disable-gpu'] });
    } catch (error) {
      failure = error;
    }
  }
  const problem = executablePath
    ? `${executablePath} did not start: ${(failure as Error).message.split('\n')[0]}`
    : 'none was found';
  const remedy = 'Run "npx playwright-core install chromium", or set CHROMIUM to the path of a Chromium or Chrome.';
  throw causedBy(errors.MULLION_NEEDS_BROWSER(`Chromium, but ${problem}`, remedy), failure);
}

function describe({ id, impact, help, helpUrl, nodes }: Result): string {
  const elements = nodes.slice(0, MOST_ELEMENTS).flatMap(({ html, any, all, none }) => {
    const [first] = [...any, ...all, ...none];
    return [html.replace(/\s+/g, ' '), ...(first ? [`  ${first.message}`] : [])];
  });
  const more = nodes.length > MOST_ELEMENTS ? [`and ${nodes.length - MOST_ELEMENTS} more`] : [];
  return [`${id} (${impact}): ${help}`, ...[...elements, ...more, helpUrl].map((line) => `  ${line}`)].join('\n');
}
