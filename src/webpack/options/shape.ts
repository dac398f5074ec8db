/** What a block does with what its option has so far. */
export type Mode = 'add' | 'prepend' | 'replace' | 'remove';

/** What the schemas say about one option. Parts are given as rows of the generated table. */
export interface Shape {
  /** How a second value joins the first. Without it, objects merge by key and anything else is replaced. */
  merge?:
    | 'list'
    | 'items'
    | 'data'
    | 'condition'
    | 'entry'
    | 'point'
    | 'modules'
    | 'externals'
    | 'alias'
    | 'presets'
    | 'plugins'
    | undefined;
  /** For `items`, a list that has other forms too: the kinds of value that stand for one item. */
  singles?: readonly string[];
  /** The texts that are no item all the same, such as `'all'`. */
  words?: readonly string[];
  role?: 'rule' | 'loader' | 'plugin';
  /** It may be a function. */
  fn?: true;
  /** As text, it must be an absolute path. */
  abs?: true;
  /** It is such a path, or holds one somewhere. */
  paths?: true;
  /** Its named options. */
  props?: Readonly<Record<string, number>>;
  /** The values under any other name. */
  rest?: number;
  /** Its items, when it is an array. */
  item?: number;
}
