import { ESLint } from 'eslint';
import { expect, it } from 'vitest';
import { PACKAGE_ROOT } from '../src/core/package.js';

const eslint = new ESLint({ cwd: PACKAGE_ROOT, ruleFilter: ({ ruleId }) => ruleId.startsWith('built-ins/') });

const REFUSED = [
  "import { withHole } from '../../html/html.js';",
  "import { awaitedLater, andThen } from '../../core/maybe-promise.js';",
  "import * as names from '../../core/names.js';",
  "import '../registry.js';",
  "export { stateOf } from '../../model/state.js';",
  "export * from '../../model/rules.js';",
  "void import('../../view/engine.js');",
  'void widget.page.place;',
  "void widget.content?.['waiting'];",
  'const { place } = widget.page;',
  "void new Html('');",
];

const ALLOWED = [
  "import type { Html } from '../../html/html.js';",
  "import { Widget, type WidgetResult } from '../widget.js';",
  "import { refuse } from './check-props.js';",
  "import path from 'node:path';",
  'declare const widget: Widget;',
  'void widget.page.stableId(widget.id);',
];

// One text for all the cases, since ESLint has to load the project's types.
it("refuses in a built-in widget what a user's widget cannot use", { timeout: 120_000 }, async () => {
  const lines = [...ALLOWED, ...REFUSED];
  const [result] = await eslint.lintText(lines.join('\n'), { filePath: 'src/widgets/builtin/alert.ts' });
  expect(result!.messages.map(({ line }) => lines[line - 1])).toEqual(REFUSED);
});
