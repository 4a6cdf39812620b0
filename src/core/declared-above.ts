/**
 * Public types that refer to each other by nature, such as a controller and its filters, without an import circle.
 * The upper file adds its type here by declaration merging, and the lower files name it through an alias. The alias is
 * the very same type, so it has whatever a site has added with `declare module 'mullion'`.
 *
 * Use this only where a public declaration has to name the type. Other code declares the small interface that it needs.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface DeclaredAbove {}
