/** What the kernel counts in a breeding cycle. It compiles this file too. */
export enum Tally {
  Births,
  NodesCrossed,
  Mutations,
  NodesMutated,
  Length,
}
