import { MullionError } from '../core/errors.js';
import type { ListFolder } from '../core/folders.js';
import { listMessageFiles, type MessageFile } from './message-files.js';

export interface MessageFolderOptions {
  /** The site's `messages/` folders. Where two translate a message, the first wins. */
  folders: string[];
  /** Those of its extensions, which come last. */
  extensionFolders?: string[];
  /** Reads the files again when they change, and reports a malformed one when it is used instead of at start-up. */
  debug: boolean;
  /** How errors name a file. */
  show?: (file: string) => string;
  /** Lists a folder at start-up, for a caller that keeps the listings. */
  list?: ListFolder;
}

/** Every module has messages of its own in these, so they hold only under its routes. */
const LOCAL_CATEGORIES = ['app', 'mullion'];

/** The `messages/` folders of a site, its themes, its modules and its extensions. */
export class MessageFolders {
  /** By each module's id. */
  readonly modules = new Map<string, string>();
  private readonly read = new Map<string, MessageFile[]>();

  constructor(private readonly options: MessageFolderOptions) {
    for (const folder of [...options.folders, ...(options.extensionFolders ?? [])]) this.preload(folder);
  }

  /** Reads a folder now, so that no request has to. */
  preload(folder: string): void {
    if (!this.options.debug) this.filesIn(folder);
  }

  /** The files that a page reads, best first: its theme's, the site's, its module's, then any other's. */
  filesFor(themeFolders: readonly string[], module: string): MessageFile[] {
    const { folders, extensionFolders = [] } = this.options;
    const isRound = (id: string): boolean => `${module}/`.startsWith(`${id}/`);
    const round = [...this.modules].filter(([id]) => isRound(id)).map(([, folder]) => folder);
    const others = [...this.modules].filter(([id]) => !isRound(id)).map(([, folder]) => folder);
    return [
      ...[...themeFolders, ...folders, ...round.reverse(), ...extensionFolders].flatMap((each) => this.filesIn(each)),
      ...others.flatMap((each) => this.filesIn(each)).filter(({ category }) => !LOCAL_CATEGORIES.includes(category)),
    ];
  }

  /** A fault in the site's own folders throws. One in any other leaves its file out, and the survey reports it. */
  private filesIn(folder: string): MessageFile[] {
    const { folders, debug, list, show = (file) => file } = this.options;
    const onFault = folders.includes(folder) ? undefined : () => {};
    if (debug) return listMessageFiles(folder, show, undefined, onFault);
    let files = this.read.get(folder);
    if (files === undefined)
      this.read.set(folder, (files = soundFiles(listMessageFiles(folder, show, list, onFault), onFault)));
    return files;
  }
}

/** Reads each file. Without `onFault`, a malformed one throws. */
export function soundFiles(files: MessageFile[], onFault?: (file: string, error: MullionError) => void): MessageFile[] {
  return files.filter((file) => {
    try {
      return Boolean(file.messages());
    } catch (error) {
      if (onFault === undefined || !(error instanceof MullionError)) throw error;
      onFault(file.file, error);
      return false;
    }
  });
}
