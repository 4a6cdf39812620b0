/** One of the site's users. Add your own fields: `declare module 'mullion' { interface Identity { name: string } }`. */
export interface Identity {
  id: string | number;
  /** The roles, and single permissions, that this user has been given. */
  roles?: readonly string[];
  /** Changing it ends all of this user's logins. The password's hash will do. */
  authKey?: string | null;
}
