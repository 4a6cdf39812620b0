import { type Assignment, SITE_VARIABLE } from '../editor/channel.js';

/** Serves an editor, or is the process that the server has started for one site. Either ends the process itself. */
export async function lsp(): Promise<never> {
  const assignment = process.env[SITE_VARIABLE];
  delete process.env[SITE_VARIABLE];
  if (assignment === undefined) (await import('../editor/protocol/server.js')).serve();
  else await (await import('../editor/site/site-process.js')).runSite(JSON.parse(assignment) as Assignment);
  return new Promise(() => {});
}
