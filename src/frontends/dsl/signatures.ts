// The types of the blocks that are more than one option's name. `generated/declarations.ts` has the others.
import type { Spec } from 'immutability-helper';
import type {
  Compiler,
  Configuration,
  DefinePlugin,
  ExternalItem,
  ExternalItemValue,
  ProvidePlugin,
  RuleSetRule,
  RuleSetUse,
  RuleSetUseItem,
} from 'webpack';
import type { Block } from '../blocks';
import type { Callback, Closure, Falsy, Item } from './option-types';
import type { Options } from './options';
import type { ScriptContext } from './request';

type Plugin = Item<Configuration['plugins']> | { apply: Callback };
type PluginClass = abstract new (...args: never[]) => unknown;

/** A package name, a RegExp on the loader's path, or a predicate. */
type LoaderSelector = string | RegExp | ((path: string, options: unknown) => unknown);

/** Selects rules, loaders, plugins or entry points that earlier entries have added. */
export type Selector = { /** No match is not an error. */ optional?: boolean } & (
  | {
      /** A file name that the rule takes, a RegExp equal to its `test`, or a predicate. */
      rule: string | RegExp | ((rule: RuleSetRule) => unknown);
      loader?: LoaderSelector;
      plugin?: never;
      entry?: never;
    }
  | { loader: LoaderSelector; rule?: never; plugin?: never; entry?: never }
  | {
      /** A class, its name, its package, or the name under which that exports it. */ plugin: string | PluginClass;
      rule?: never;
      loader?: never;
      entry?: never;
    }
  | {
      /** A name, a RegExp on the name, or all. */ entry: string | RegExp | true;
      rule?: never;
      loader?: never;
      plugin?: never;
    }
);

type Movable = Selector & { entry?: never };

/** Commands of your own, for `spec()` to accept: `interface Commands { $double: boolean }` in a module augmentation. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- users fill it
export interface Commands {}

type Update<T> = (current: T) => T | void;
type ObjectOf<T> = Exclude<Extract<T, object>, Callback | RegExp | readonly unknown[]>;

/** An immutability-helper spec for a `T`. What is missing on the way is created, and a function may return nothing. */
export type SpecFor<T> = 0 extends 1 & T
  ? object
  : | Update<NonNullable<T>>
    | { $set: T }
    | { $apply: Update<NonNullable<T>> }
    | { [Name in keyof Commands]: Pick<Commands, Name> }[keyof Commands]
    | ([Item<T>] extends [never] ? never : ListSpec<Item<T>>)
    | ObjectSpec<ObjectOf<T>>;

type ListSpec<T> = {
  $push?: readonly T[];
  $unshift?: readonly T[];
  $splice?: readonly (readonly [number, number?, ...T[]])[];
  [index: number]: SpecFor<T>;
};

type ObjectSpec<T> = T extends Map<unknown, unknown> | Set<unknown>
  ? Spec<T>
  : T extends object
    ? | { $merge: Partial<T> }
      | { $unset: readonly string[] }
      | { $toggle: readonly string[] }
      | { [Key in keyof T]?: SpecFor<T[Key]> }
    : never;

/** Adds a rule to `module.rules`, or to the `rules` or `oneOf` of a rule. */
export declare const rule: {
  (closure: Closure): void;
  (rule: RuleSetRule | Falsy | readonly (RuleSetRule | Falsy)[], closure?: Closure): void;
};

/** Adds loaders to a rule. */
export declare const use: {
  (loaders: RuleSetUse | Falsy): void;
  (closure: Closure): void;
  (loader: RuleSetUseItem, closure: Closure): void;
  (name: string | Falsy, options: Record<string, unknown> | string | undefined, closure?: Closure): void;
};

interface PluginBlock {
  (plugin: (this: Compiler, compiler: Compiler) => void): void;
  <Args extends unknown[]>(type: new (...args: Args) => { apply: Callback }, ...args: NoInfer<Args>): void;
  (packageName: string, ...args: unknown[]): void;
  (plugin: Plugin | Falsy | readonly (Plugin | '...' | Falsy)[]): void;
}

/** Adds a plugin. Given as a class or a package, it is constructed last, so its options can still be edited. */
export declare const plugin: PluginBlock;

/** Adds a plugin to `optimization.minimizer`, in the same ways as `plugin`. */
export declare const minimizer: PluginBlock;

/** Adds to `externals`. */
export declare const external: {
  (item: ExternalItem | readonly ExternalItem[] | Falsy): void;
  (name: string, value: ExternalItemValue | Closure): void;
};

type Gathered<Plugin extends new (values: never) => unknown> = ConstructorParameters<Plugin>[0];

/** Replaces a name in the bundled code. All calls gather in one `DefinePlugin`. The value is code, as written. */
export declare const define: {
  (name: string, code: Gathered<typeof DefinePlugin>[string]): void;
  (definitions: Gathered<typeof DefinePlugin>): void;
};

/** Loads a module wherever a name is used. All calls gather in one `ProvidePlugin`. */
export declare const provide: {
  (name: string, module: string | string[]): void;
  (definitions: Gathered<typeof ProvidePlugin>): void;
};

/** Logs a raw immutability-helper spec. Inside a closure, name the type that it is relative to: `spec<RuleSetRule>(...)`. */
export declare const spec: <T = Configuration>(raw: SpecFor<NoInfer<T>>) => void;

type Fragment<T> = T | Falsy | readonly Fragment<T>[];

/** Takes plain config objects, as if each option had been given by its block. */
export declare const extend: <T = Configuration>(...fragments: Fragment<NoInfer<T>>[]) => void;

/** Runs the closure if the environment is development. */
export declare const development: (closure: Closure) => void;
/** Runs the closure if the environment is production. */
export declare const production: (closure: Closure) => void;
/** Runs the closure if the environment is testing. */
export declare const testing: (closure: Closure) => void;
/** Runs the closure if the environment is staging. */
export declare const staging: (closure: Closure) => void;
/** Runs the closure if the environment is one of these. */
export declare const environments: (names: string | readonly string[], closure: Closure) => void;
/** Runs the closure unless the environment is one of these. */
export declare const notEnvironments: (names: string | readonly string[], closure: Closure) => void;
/** Runs the closure if the condition is truthy. */
export declare const when: (condition: unknown, closure: Closure) => void;

/** Moves the closure's entries before all others. For a single value, that makes it a default. */
export declare const doFirst: (closure: Closure) => void;
/** Moves the closure's entries after all others. For a single value, that forces it. */
export declare const doLast: (closure: Closure) => void;

/** Lists inside the closure grow at the front. */
export declare const prepend: (closure: Closure) => void;
/** Each option given a value inside the closure drops what earlier entries gave it. */
export declare const replace: (closure: Closure) => void;
/** Removes an option by its path, or the rules, loaders or plugins selected. */
export declare const remove: (target: string | readonly (string | number)[] | Selector) => void;
/** Runs the closure in the scope of each rule, loader or plugin selected. */
export declare const edit: (selector: Selector, closure: Closure) => void;
/** Puts the closure's rules, loaders or plugins before each one selected. */
export declare const before: (selector: Selector, closure: Closure) => void;
/** Puts the closure's rules, loaders or plugins after each one selected. */
export declare const after: (selector: Selector, closure: Closure) => void;

/** Puts the closure's rules, loaders or plugins in the place of each one selected. */
export declare const swap: (selector: Selector, closure: Closure) => void;
/** Moves the rules, loaders or plugins selected next to another in the same list. */
export declare const move: (
  selector: Movable,
  place: { before: Movable; after?: never } | { after: Movable; before?: never },
) => void;
/** In a rule: it also takes what the conditions inside name. */
export declare const widen: (closure: Closure) => void;
/** In a rule: the conditions inside must hold as well as its own. */
export declare const narrow: (closure: Closure) => void;

/** Gives a function a name in the log, by which an app can `disable` it. `commands` are those that its specs use. */
export declare const block: <Body extends (...args: never[]) => unknown>(
  name: string,
  body: Body,
  options?: Pick<Options, 'commands'>,
) => Body;

/** Skips every entry of the named block, wherever and whenever it is called. */
export declare const disable: (name: string) => void;

/** The running script's environment, mode, folders and arguments. */
export declare const current: () => ScriptContext;

/** Runs functional blocks from `webpkr/blocks`. */
export declare const blocks: (list: readonly Block[]) => void;
