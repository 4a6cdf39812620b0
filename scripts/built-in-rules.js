// ESLint rules that keep the built-in widgets to what a user's widget can use.
import path from 'node:path';
import ts from 'typescript';

const SOURCE = path.join(import.meta.dirname, '../src');
const FOLDER = 'widgets/builtin/';

/** The values that a built-in may import from outside its folder, by file. Types are free, since they do nothing. */
const ALLOWED = {
  // The package exports these.
  'widgets/widget.js': ['Widget'],
  'widgets/data/array-data-provider.js': ['ArrayDataProvider'],
  'model/model.js': ['Model'],
  'html/template.js': ['html'],

  // Errors, and small pure functions that a user could write.
  'core/errors.js': ['defineErrors', 'errors'],
  'view/errors.js': ['describeType', 'errors', 'expectName'],
  'core/attempt.js': ['orNothing'],
  'core/configure.js': ['checkKeys'],
  'core/maybe-promise.js': ['andThen', 'isThenable'],
  'core/names.js': ['kebabCase'],
  'core/on-first-use.js': ['onFirstUse'],
  'core/plain-data.js': ['isPlainObject', 'merge'],
  'core/suggest.js': ['suggest'],
  'html/escape-text.js': ['toText'],
  'html/layer-attributes.js': ['holdsAttributes', 'joinAttributes', 'layerAttributes'],
  'html/merge-attributes.js': ['isRecord'],
  'model/attributes.js': ['fieldName', 'labelFromName'],
  'model/checks.js': ['formatDate', 'isEmpty', 'isScalar', 'toBoolean', 'toNumber'],
  'widgets/data/read-path.js': ['pathReader'],

  // Where their own assets are, which a user's widget finds from `import.meta.url`.
  'view/files/view-roots.js': ['BUILT_IN_VIEWS'],

  // The one exception. Only ActiveForm's script can read what it returns, and that format must stay free to change.
  'model/browser-rules.js': ['browserRules'],
};

const imports = {
  create(context) {
    /** `names` is empty for an import of the whole file. */
    const check = (node, names) => {
      const from = node.source.value;
      if (typeof from === 'string' && !from.startsWith('.')) return;
      const target = path.resolve(path.dirname(context.filename), String(from));
      const file = path.relative(SOURCE, target).replaceAll(path.sep, '/');
      if (typeof from === 'string' && file.startsWith(FOLDER)) return;
      for (const name of names.length > 0 ? names : ['*']) {
        if (ALLOWED[file]?.includes(name)) continue;
        context.report({ node, message: `A user's widget cannot import ${name} from src/${file}. Use a public API.` });
      }
    };
    const isType = (node) => (node.importKind ?? node.exportKind) === 'type';
    const nameOf = (specifier) => (specifier.imported ?? (specifier.exported && specifier.local))?.name ?? '*';
    return {
      'ImportDeclaration, ExportNamedDeclaration[source], ExportAllDeclaration, ImportExpression'(node) {
        const { specifiers = [] } = node;
        if (isType(node) || (specifiers.length > 0 && specifiers.every(isType))) return;
        check(node, specifiers.filter((specifier) => !isType(specifier)).map(nameOf));
      },
    };
  },
};

const members = {
  create(context) {
    const { program, getTypeAtLocation, esTreeNodeToTSNodeMap } = context.sourceCode.parserServices;
    const checker = program.getTypeChecker();
    const check = (node, declarations = []) => {
      const isInternal = (declaration) =>
        ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === 'internal');
      if (declarations.some(isInternal))
        context.report({ node, message: "This is marked @internal, so a user's widget cannot use it." });
    };
    const checkProperty = (owner, key) => {
      const type = checker.getNonNullableType(getTypeAtLocation(owner));
      for (const each of type.isUnion() ? type.types : [type])
        check(key, checker.getApparentType(each).getProperty(String(key.name ?? key.value))?.declarations);
    };
    return {
      MemberExpression: (node) => checkProperty(node.object, node.property),
      'ObjectPattern > Property': (node) => checkProperty(node.parent, node.key),
      NewExpression(node) {
        const declaration = checker.getResolvedSignature(esTreeNodeToTSNodeMap.get(node))?.declaration;
        check(node, declaration && [declaration]);
      },
    };
  },
};

export const builtInWidgets = {
  files: [`src/${FOLDER}**/*.ts`],
  plugins: { 'built-ins': { rules: { imports, members } } },
  rules: { 'built-ins/imports': 'error', 'built-ins/members': 'error' },
};
