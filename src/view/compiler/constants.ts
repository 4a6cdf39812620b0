/** The values that generated code refers to, each under a short name. */
export class Constants {
  private readonly names = new Map<unknown, string>();

  name(value: unknown): string {
    let name = this.names.get(value);
    if (name === undefined) this.names.set(value, (name = `$$k${this.names.size}`));
    return name;
  }

  /** Declares the names, from an array called `$$k` that holds `values`. */
  get declaration(): string {
    return [...this.names.values()].map((name, index) => `const ${name}=$$k[${index}];`).join('');
  }

  get values(): unknown[] {
    return [...this.names.keys()];
  }
}

/** A string literal. Line separators are escaped, since they would shift the line numbers in a stack trace. */
export function literal(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
}
