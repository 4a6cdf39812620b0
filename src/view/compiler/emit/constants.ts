/** Longer text stays out of the generated code, which is copied several times. */
const LONGEST_LITERAL = 1_000;

/** The values that generated code refers to, each under a name that says what it is. */
export class Constants {
  private readonly names = new Map<unknown, string>();
  private readonly texts = new Map<string, string>();
  private readonly declarations: string[] = [];

  name(value: unknown, word: string): string {
    let name = this.names.get(value);
    if (name === undefined) {
      name = this.declare(word, `$$values[${this.names.size}]`);
      this.names.set(value, name);
    }
    return name;
  }

  /** Static text, which is encoded once. */
  text(text: string): string {
    let name = this.texts.get(text);
    if (name === undefined) {
      const string = text.length > LONGEST_LITERAL ? this.name(text, 'string') : literal(text);
      this.texts.set(text, (name = this.declare('text', `new $$Text(${string})`)));
    }
    return name;
  }

  /** Declares the names. `$$values` must hold `values`, and `$$Text` must be `StaticText`. */
  get declaration(): string {
    return this.declarations.join('');
  }

  get values(): unknown[] {
    return [...this.names.keys()];
  }

  private declare(word: string, value: string): string {
    const name = `$$${word.replace(/[^\w]|\d+$/g, '')}${this.declarations.length}`;
    this.declarations.push(`const ${name}=${value};`);
    return name;
  }
}

/** A string literal. Line separators are escaped, since they would shift the line numbers in a stack trace. */
export function literal(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
}
