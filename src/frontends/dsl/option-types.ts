/** A function in which blocks are called. */
export type Closure = () => void;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a callback whose parameters we do not know
export type Callback = (...args: any[]) => unknown;

export type Falsy = false | null | undefined | 0 | '';

type Opaque = RegExp | ((...args: never[]) => unknown) | readonly unknown[];

/** The object forms of an option. */
type Objects<T> = T extends Opaque ? never : T extends object ? T : never;

type FieldOf<T, Key> = T extends unknown ? (Key extends keyof T ? T[Key] : never) : never;

/** The type of the option `Key` inside an option of type `T`. */
export type Part<T, Key extends string> = FieldOf<Objects<T>, Key>;

/** The type of the values in a map of named things. */
export type Rest<T> = FieldOf<Objects<T>, string>;

export type Item<T> = T extends readonly (infer Each)[] ? Each : never;

/** Later calls can give what an object still lacks. */
export type Loose<T> = T extends Opaque ? T : T extends object ? Partial<T> : T;

export type Value<T> = (value: Loose<T> | undefined, closure?: Closure) => void;

export type List<T> = (...items: [Item<T> | readonly Item<T>[] | undefined, ...(Item<T> | undefined)[]]) => void;

export type Scope = (closure: Closure) => void;

export interface Named<T> {
  (name: string, closure: Closure): void;
  (name: string, value: Loose<Rest<T>> | undefined, closure?: Closure): void;
}
