// Any template within all of these compiles in 256 MB. Text costs little, but each tag and token takes kilobytes.

export const MAX_TEMPLATE_BYTES = 5 * 1024 * 1024;

export const MAX_TAGS = 20_000;

/** Names, literals, operators and brackets, in all the tags together. */
export const MAX_TOKENS = 100_000;

/** The scope analyser lists each name once for every block that it is inside. */
export const MAX_NESTING = 2_000_000;

/** Further mistakes in one template are not noted. */
export const MAX_MISTAKES = 100;
