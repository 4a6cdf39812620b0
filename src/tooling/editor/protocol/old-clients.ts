import {
  type ClientCapabilities,
  type CodeAction,
  type Command,
  type CompletionItem,
  InsertTextFormat,
  Message,
} from 'vscode-languageserver';
import { COMMANDS } from '../channel.js';

/** The library fails on a client that leaves out its capabilities, which can only mean that it has none. */
export function adaptMessage(message: Message): Message {
  if (!Message.isRequest(message) || message.method !== 'initialize') return message;
  const params = message.params as { capabilities?: ClientCapabilities } | undefined;
  return Object.assign(message, { params: { ...params, capabilities: params?.capabilities ?? {} } });
}

/** A client that takes no snippets gets their text. */
export function adaptItem(item: CompletionItem, { textDocument }: ClientCapabilities): CompletionItem {
  const { insertTextFormat, textEdit } = item;
  if (insertTextFormat !== InsertTextFormat.Snippet || textDocument?.completion?.completionItem?.snippetSupport)
    return item;
  const plain = textEdit && { ...textEdit, newText: textEdit.newText.replace(/\$\d/g, '') };
  return { ...item, insertTextFormat: InsertTextFormat.PlainText, textEdit: plain };
}

/** A client that says that it takes only commands gets each action as one. */
export function adaptAction(action: CodeAction, { textDocument, workspace }: ClientCapabilities): CodeAction | Command {
  if (textDocument?.codeAction?.codeActionLiteralSupport || !textDocument?.codeAction || !workspace?.applyEdit)
    return action;
  return action.command ?? { title: action.title, command: COMMANDS.edit, arguments: [action.edit] };
}
