/**
 * Records of named texts, which outlive the process. Each field is written by itself, so that concurrent changes to
 * different fields all hold. A record of a kind that has a lifetime ends once it has gone unused for that long.
 */
export interface Records {
  /** A record's fields, or undefined if there is no such record. Reading counts as use. */
  read(id: string): Promise<Map<string, string> | undefined>;
  /** Sets a field, and makes the record if need be. */
  put(id: string, field: string, text: string): Promise<void>;
  /** Sets a field, unless the record is gone: one that was removed is never brought back. */
  update(id: string, field: string, text: string): Promise<boolean>;
  /** Removes a field and gives its text. Of concurrent callers, only one gets it. */
  take(id: string, field: string): Promise<string | undefined>;
  /** Gives a record a new id, unless it is gone. */
  move(id: string, newId: string): Promise<boolean>;
  remove(id: string): Promise<void>;
}

export interface RecordKind {
  /** Its folder, or its part of a key. */
  name: string;
  /** In seconds; undefined for no end. */
  lifetime: number | undefined;
  /** Told of a field that cannot be read, which then counts as missing unless this throws. */
  onDamage(error: Error): void;
}

/** Where sessions, logins and the state are kept. */
export interface Store {
  records(kind: RecordKind): Records;
  close(): Promise<void>;
}
