import type { Key, Path } from '../../core/values';
import { optionBlockNames, rows } from './generated/vocabulary';
import type { Shape } from './shape';

export const CONFIG = rows[2]!;

/** The shape of an option that the parent has by name. */
export function optionOf(parent: Shape, key: string): Shape | undefined {
  const row = parent.props?.[key];
  return typeof row === 'number' ? rows[row]! : undefined;
}

export function itemOf(shape: Shape): Shape | undefined {
  return shape.item === undefined ? undefined : rows[shape.item]!;
}

/** The shape of whatever stands under `key`. What the schemas do not know is free-form data. */
export function partOf(parent: Shape, key: Key): Shape {
  return (typeof key === 'number' ? itemOf(parent) : optionOf(parent, key)) ?? rows[parent.rest ?? 1]!;
}

export function shapeAt(root: Shape, path: Path): Shape {
  return path.reduce(partOf, root);
}

export function takesObject(shape: Shape): boolean {
  return shape.props !== undefined || shape.rest !== undefined;
}

/** Whether the values of this option join as whole items, so that a closure builds one item. */
export function collectsItems(shape: Shape): boolean {
  const { merge } = shape;
  if (merge === 'items') return !takesObject(shape) && takesObject(itemOf(shape)!);
  return merge === 'list' || merge === 'condition' || merge === 'externals';
}

/** What the closure of an `edit` can stand in. */
export const SELECTABLE = {
  rule: shapeAt(CONFIG, ['module', 'rules', 0]),
  loader: shapeAt(CONFIG, ['module', 'rules', 0, 'use', 0]),
  plugin: { role: 'plugin', props: { options: 1 } },
  entry: shapeAt(CONFIG, ['entry', 'main']),
} satisfies Record<string, Shape>;

/** The name of an option's block: its key, with a `$` where JavaScript or Node has taken the word. */
export function blockNameOf(key: string): string {
  return optionBlockNames.has(`${key}$`) ? `${key}$` : key;
}
