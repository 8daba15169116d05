type KeyPaths<Value> = Value extends string | number | boolean | readonly unknown[]
  ? never
  : string extends keyof Value
    ? never
    : { [Key in keyof Value & string]-?: Key | `${Key}.${KeyPaths<NonNullable<Value[Key]>>}` }[keyof Value & string];

type BothWays<One, Other> = [One, Other] extends [Other, One] ? true : false;

/** Whether two types accept the same values. Assignability alone would overlook an optional key that one lacks. */
export type SameShape<One, Other> =
  BothWays<One, Other> extends true ? BothWays<KeyPaths<One>, KeyPaths<Other>> : false;

export type Expect<Claim extends true> = Claim;
