import { isPlainObject, merge } from '../../../core/plain-data.js';

/*
 * EJS runs a view inside `with (locals)`. An assignment to a name in the data changes the data, and one to any other
 * name makes a global, which the page's other views then read. Here such a name lasts for one page.
 */

type Data = Record<string, unknown>;

/** What generated code has of its frame. */
interface Assigner {
  data: Data;
  readonly scope: { readonly props: object | undefined };
  readonly render: { assigned: Data | undefined };
}

/** The data of a view that may write to it: to these names, or to any. Its caller's object must stay as it is. */
export function ownData(frame: Assigner, names?: readonly string[]): Data {
  const { data } = frame;
  const isWritten = names === undefined || frame.scope.props !== undefined || names.some((name) => name in data);
  return isWritten && isPlainObject(data) ? (frame.data = merge(data, undefined)) : data;
}

/** The object that takes an assignment to a name, which has `value` so far. */
export function holderFor({ data, scope, render }: Assigner, name: string, value: unknown, isLocal: boolean): Data {
  if (name in data) return data;
  const isOwn = isLocal || (scope.props !== undefined && name in scope.props);
  const holder = isOwn ? data : (render.assigned ??= Object.create(null) as Data);
  holder[name] = value;
  return holder;
}

/** Passes on the new value of a `var`, and gives it to the data of that name too. */
export function shareVar(data: Data, name: string, value: unknown): unknown {
  if (name in data) data[name] = value;
  return value;
}
