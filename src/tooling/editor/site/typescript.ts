import { createRequire } from 'node:module';
import path from 'node:path';
import type TS from 'typescript';
import { orNothing } from '../../../core/attempt.js';
import { loadTypeScript, type ProgramSetup, type TypeScript } from '../../check/types/compiler.js';

/** The TypeScript that `mullion check` would use, or else the site's. Without one, `untyped` says what to do. */
export function findTypeScript(root: string): { ts?: TypeScript; untyped?: string } {
  try {
    return { ts: loadTypeScript() };
  } catch (error) {
    const ts = orNothing(() => loadTypeScript(createRequire(path.join(root, 'package.json'))));
    return ts
      ? { ts }
      : { untyped: `Without TypeScript, types are not checked or completed. ${(error as Error).message}` };
  }
}

/** A language service for one program. It takes its files from the checker's host, so that none is parsed again. */
export function serviceFor(ts: TypeScript, { rootNames, options, host }: ProgramSetup): TS.LanguageService {
  const unread = ts.ScriptSnapshot.fromString('');
  const registry: TS.DocumentRegistry = {
    ...ts.createDocumentRegistry(),
    acquireDocumentWithKey: (file, _path, _settings, _key, _snapshot, _version, _kind, language) =>
      host.getSourceFile(file, language!)!,
  };
  return ts.createLanguageService(
    {
      ...host,
      writeFile: undefined,
      getCompilationSettings: () => options,
      getScriptFileNames: () => [...rootNames],
      getProjectVersion: () => '1',
      getScriptVersion: () => '1',
      getScriptSnapshot: (file) => (host.fileExists(file) ? unread : undefined),
    },
    registry,
  );
}
