/** `MaskedInput` gives `masked-input`. Every capital starts a word, so that no two names share an id. */
export function kebabCase(name: string): string {
  return name.replace(/(?<=.)(?=[A-Z])/g, '-').toLowerCase();
}
