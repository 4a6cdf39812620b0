Mullion.widget('MaskedInput', (/** @type {HTMLInputElement} */ input) => {
  /** @type {Record<string, RegExp | undefined>} */
  const SLOTS = { 9: /[0-9]/, a: /\p{L}/u, '*': /[\p{L}0-9]/u };
  /** Each place in the mask: a test of what may be typed there, or the character that stands there. */
  let mask = /** @type {(RegExp | string)[]} */ ([]);
  let slotCount = 0;

  /**
   * Lays text over the mask, leaving out what does not fit. Fixed characters may be in the text, or not.
   * @param {Iterable<string>} text
   * @param {string[]} laid What is there already.
   */
  function lay(text, laid = []) {
    const result = [...laid];
    for (const character of text) {
      const next = mask.findIndex((place, index) => index >= result.length && place instanceof RegExp);
      const slot = mask[next];
      if (character === mask[result.length]) result.push(character);
      else if (slot instanceof RegExp && slot.test(character)) result.push(...fixed(result.length, next), character);
    }
    return result;
  }

  /**
   * @param {number} from
   * @param {number} [to]
   */
  const fixed = (from, to) => mask.slice(from, to).map(String);

  /**
   * The characters that fill slots, of some that are laid from a place on.
   * @param {string[]} laid
   */
  const typed = (laid, from = 0) => laid.filter((_, index) => mask[from + index] instanceof RegExp);

  /**
   * Puts typed characters in the slots that follow, or gives undefined if one does not fit its slot.
   * @param {string[]} characters
   * @param {string[]} laid
   */
  function fill(characters, laid) {
    const result = [...laid];
    for (const character of characters) {
      while (typeof mask[result.length] === 'string') result.push(String(mask[result.length]));
      const slot = mask[result.length];
      if (!(slot instanceof RegExp && slot.test(character))) return undefined;
      result.push(character);
    }
    return typed(result).length === slotCount ? [...result, ...fixed(result.length)] : result;
  }

  /** @param {string[]} characters */
  const countSigns = (characters) => characters.filter((character) => SLOTS['*']?.test(character)).length;

  /** The value before the present edit. */
  let before = '';

  /** @param {string} inputType */
  function format(inputType) {
    // A morph may have made an ordinary input of it.
    if (!input.hasAttribute('data-mask')) return;
    const caret = input.selectionEnd ?? input.value.length;
    const after = input.value.slice(caret);
    const [old, tail] = [[...before], [...after]];
    let head = lay(input.value.slice(0, caret));

    // What follows the caret is read by where it stood, since a fixed character may look like a typed one.
    const wasInShape = before.endsWith(after) && lay(old).join('') === before;
    const relaid = lay(tail, head).slice(head.length);
    let rest = wasInShape ? typed(tail, old.length - tail.length) : typed(relaid, head.length);

    // Deleting only a fixed character would change nothing, so the typed one beyond it goes.
    if (inputType.startsWith('deleteContent') && fill(rest, head)?.join('') === before) {
      if (inputType.endsWith('Forward')) rest = rest.slice(1);
      else head = fill(typed(head).slice(0, -1), []) ?? head;
    }
    // Once it is full, typing overwrites.
    rest = rest.slice(Math.max(0, typed(head).length + rest.length - slotCount));

    // If the rest no longer fits its slots, it stays as it is until the gap is filled.
    const strays = !wasInShape && countSigns(relaid) < countSigns(tail);
    const value = (strays ? undefined : fill(rest, head))?.join('') ?? head.join('') + after;
    before = '';
    if (value !== input.value) input.value = value;
    input.setSelectionRange(head.join('').length, head.join('').length);
  }

  input.addEventListener('beforeinput', ({ isComposing }) => {
    if (!isComposing) before = input.value;
  });
  input.addEventListener('compositionstart', () => (before = input.value));
  input.addEventListener('compositionend', () => format(''));
  // While capturing, so that every other listener sees the value in shape.
  input.addEventListener(
    'input',
    (event) => {
      const { isComposing, inputType = '' } = /** @type {InputEvent} */ (event);
      if (!isComposing) format(inputType);
    },
    true,
  );

  function enhance() {
    mask = (input.dataset.mask?.match(/\\?./gsu) ?? []).map((token) => SLOTS[token] ?? token.replace(/^\\(?=.)/s, ''));
    slotCount = mask.filter((place) => place instanceof RegExp).length;
    // A stored value may lack the fixed characters. One that would lose any of its own is left for its owner to correct.
    const stored = input.defaultValue;
    const shaped = [...stored].length === slotCount ? fill([...stored], [])?.join('') : undefined;
    if (shaped === undefined) return;
    input.defaultValue = shaped;
    if (input.value === stored) input.value = shaped;
  }

  enhance();
  input.addEventListener('mullion:morph', enhance);
});
