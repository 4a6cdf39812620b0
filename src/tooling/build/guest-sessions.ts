import type { Records } from '../../services/store/records.js';

/** The sessions of a build's guests. Nobody comes back for them, so they stay out of `runtime/` and of the site's Redis. */
export class GuestSessions implements Records {
  private readonly all = new Map<string, Map<string, string>>();

  read(id: string): Promise<Map<string, string> | undefined> {
    const fields = this.all.get(id);
    return Promise.resolve(fields && new Map(fields));
  }

  put(id: string, field: string, text: string): Promise<void> {
    this.all.set(id, (this.all.get(id) ?? new Map<string, string>()).set(field, text));
    return Promise.resolve();
  }

  update(id: string, field: string, text: string): Promise<boolean> {
    return Promise.resolve(this.all.get(id)?.set(field, text) !== undefined);
  }

  take(id: string, field: string): Promise<string | undefined> {
    const text = this.all.get(id)?.get(field);
    this.all.get(id)?.delete(field);
    return Promise.resolve(text);
  }

  move(id: string, newId: string): Promise<boolean> {
    const fields = this.all.get(id);
    this.all.delete(id);
    if (fields !== undefined) this.all.set(newId, fields);
    return Promise.resolve(fields !== undefined);
  }

  remove(id: string): Promise<void> {
    this.all.delete(id);
    return Promise.resolve();
  }
}
