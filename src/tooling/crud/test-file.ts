import { inComment, lines, literal, property, specifier, wordsOf } from './code.js';
import { isPassword } from './model-files.js';
import { type Field, listedFields, type Plan, shownFields } from './plan.js';

export function testFile(plan: Plan): string {
  const { name, route, files, site, formName, obstacle } = plan;
  const { one } = wordsOf(plan);
  const formId = route.replaceAll('/', '-');
  const inputs = plan.fields.filter(({ forms, samples }) => forms.create && samples.length > 0);
  const isOwnText = ({ type, samples, choices, column }: Field): boolean =>
    type === 'text' && !choices && !column?.parent && typeof samples[0] === 'string' && samples[0].length > 2;
  const sought = listedFields(plan).find((field) => inputs.includes(field) && isOwnText(field));
  const changed = shownFields(plan).find(
    (field) => inputs.includes(field) && isOwnText(field) && field.forms.update && field.samples.length > 1,
  );
  const required = plan.fields.find(({ mustBeFilled }) => mustBeFilled);
  const fieldsOf = (values: string): string => (formName === '' ? values : `{ ${property(formName)}: ${values} }`);
  const samples = inputs.map((field) => `${field.name}: ${literal(field.samples[0]!)},`);
  const config = site.configFile && specifier(files.test, site.configFile);
  const up = '../'.repeat(files.test.split('/').length - 1);
  // A site's database may be in runtime/, or its layout may need it.
  const isApart = !site.hasDatabase;

  return `${lines(0, [
    (isApart || site.hasEnvFile) &&
      `import { ${[site.hasEnvFile && 'existsSync', isApart && 'mkdtempSync, rmSync'].filter(Boolean).join(', ')} } from 'node:fs';`,
    isApart && "import { tmpdir } from 'node:os';",
    isApart && "import path from 'node:path';",
    "import { type Config, Controller, type Identity } from 'mullion';",
    "import { testApp } from 'mullion/testing';",
    "import { expect, onTestFinished, test } from 'vitest';",
    config && !site.hasEnvFile && `import siteConfig from ${config};`,
    '',
    `const basePath = new URL('${up}', import.meta.url);`,
    site.hasEnvFile && "if (existsSync(new URL('.env', basePath))) process.loadEnvFile(new URL('.env', basePath));",
    `const config: Config = ${!config ? '{}' : site.hasEnvFile ? `(await import(${config})).default` : 'siteConfig'};`,
  ])}

/** Give it the roles that the controller's accessRules() ask for. */
const tester = { id: 'tester', name: 'Tester', roles: [] } as unknown as Identity;

class LoginController extends Controller {
  async actionIndex(): Promise<string> {
    await this.user.login(tester);
    return 'Logged in.';
  }
}

/** ${isApart ? 'The site, with no rows yet and a login that only this test has.' : 'The site, with its own database and a login that only this test has. A row that is added here is deleted again.'} */
async function openSite() {
${lines(2, [
  isApart && "const runtimePath = mkdtempSync(path.join(tmpdir(), 'site-'));",
  isApart && 'onTestFinished(() => rmSync(runtimePath, { recursive: true, force: true }));',
  'const visitor = await testApp({',
  '  ...config,',
  '  basePath,',
  isApart && '  runtimePath,',
  isApart && '  store: undefined,',
  '  urlManager: { ...config.urlManager, strict: false },',
  '  user: { ...config.user, findIdentity: () => tester },',
  "  controllerMap: { ...config.controllerMap, 'test-login': LoginController },",
  '});',
  'onTestFinished(() => visitor.close());',
  'const { urlManager } = visitor.app;',
  `const url = (action: string, params = {}) => urlManager.create(\`${route}/\${action}\`, params);`,
  "return { visitor, url, logIn: () => visitor.get(urlManager.create('test-login/index')) };",
])}
}

// Remove this test if you let guests in.
test('a guest is refused', async () => {
  const { visitor, url } = await openSite();
  for (const address of [url('index'), url('create'), url('view', { id: 1 }), url('update', { id: 1 })]) {
    const { status } = await visitor.get(address, { follow: false });
    expect([302, 403]).toContain(status);
  }
});

test('a user sees the list and the form', async () => {
  const { visitor, url, logIn } = await openSite();
  await logIn();
  const list = await visitor.get(url('index'));
  expect(list.status).toBe(200);
  const form = await list.click('New ${one}');
  expect(form.status).toBe(200);
${lines(2, [
  required && `expect((await form.submit({}, { form: '${formId}-form' })).status).toBe(422);`,
  "expect((await visitor.get(url('view', { id: 'no-such-row' }))).status).toBe(404);",
])}
});

${obstacle ? `// ${inComment(obstacle)} Then remove ".skip".\n` : ''}test${obstacle ? '.skip' : ''}('a user adds, finds, changes and deletes a row', async () => {
  const { visitor, url, logIn } = await openSite();
  await logIn();
  const values = {
${lines(4, samples)}
  };
  const form = await visitor.get(url('create'));
  const added = await form.submit(${fieldsOf('values')}, { form: '${formId}-form' });
  expect(added.status).toBe(200);
  try {
${lines(4, [
  sought && `expect(added.text).toContain(values.${sought.name});`,
  sought &&
    `const filtered = (text: string) => visitor.get(url('index', { ${name}Search: { ${sought.name}: text } }));`,
  sought && `expect((await filtered(values.${sought.name})).text).toContain(\`>\${values.${sought.name}}<\`);`,
  sought && `expect((await filtered('no such text')).text).not.toContain(values.${sought.name});`,
  sought && '',
  "const editor = await added.click('Update');",
  `const changed = await editor.submit(${fieldsOf(changedValues(plan, changed))}, { form: '${formId}-form' });`,
  'expect([changed.status, changed.url]).toEqual([200, added.url]);',
  changed && `expect(changed.text).toContain(${literal(changed.samples[1]!)});`,
])}
  } finally {
    await added.submit({}, { form: '${formId}-delete' });
  }
  expect((await visitor.get(added.url)).status).toBe(404);
});
`;
}

/** A password is never shown again, so it has to be typed again. */
function changedValues({ fields }: Plan, changed: Field | undefined): string {
  const retyped = fields.filter(
    ({ name, forms, samples, isStored }) => forms.update && samples.length > 0 && (!isStored || isPassword(name)),
  );
  const entries = retyped.map(({ name }) => `${name}: values.${name}`);
  if (changed) entries.push(`${changed.name}: ${literal(changed.samples[1]!)}`);
  return entries.length === 0 ? '{}' : `{ ${entries.join(', ')} }`;
}
