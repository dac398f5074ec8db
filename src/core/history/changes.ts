import { copy, dig, isInstance, isObject, own, reorder, setKey, type Fields, type Key, type Path } from '../values';

export type Effect =
  | { kind: 'set'; before: unknown; after: unknown; isInInstance?: true }
  | { kind: 'unset'; before: unknown }
  | { kind: 'splice'; start: number; removed: readonly unknown[]; added: readonly unknown[] }
  /** The value at `from` now stands at the change's path. Its first `existed` keys were there before. */
  | { kind: 'move'; from: Path; existed: number }
  /** The old index or key for each new position. */
  | { kind: 'reorder'; order: readonly Key[] };

/** One thing that applying a log did. Every command, however it was written, comes down to these. */
export type Change<E> = Effect & { entry: E; step: number; path: Path };

/** Plays changes back, to show the config at any moment. Moving forwards costs only the changes in between. */
export class Playback {
  private holder: Fields = { root: {} };
  private position = 0;

  constructor(private readonly changes: readonly Change<unknown>[]) {}

  /** The value at `path` after the first `count` changes. The next call may change it. */
  at(count: number, path: Path = []): unknown {
    if (count < this.position) [this.holder, this.position] = [{ root: {} }, 0];
    while (this.position < count) this.play(this.changes[this.position++]!);
    return dig(this.holder.root, path);
  }

  private put(path: Path, value: unknown): void {
    let container = this.holder;
    let key: Key = 'root';
    for (const next of path) {
      // An instance is the live one, and has had its changes.
      if (isInstance(own(container, key))) return;
      if (!isObject(own(container, key))) setKey(container, key, typeof next === 'number' ? [] : {});
      [container, key] = [container[key] as Fields, next];
    }
    setKey(container, key, value);
  }

  private take(path: Path): unknown {
    const container = dig(this.holder.root, path.slice(0, -1)) as Fields;
    const value = container[path.at(-1)!];
    delete container[path.at(-1)!];
    return value;
  }

  private play(change: Change<unknown>): void {
    const { path } = change;
    if (change.kind === 'set') this.put(path, copy(change.after));
    else if (change.kind === 'unset') this.take(path);
    else if (change.kind === 'move') this.put(path, this.take(change.from));
    else if (change.kind === 'reorder') this.put(path, reorder(dig(this.holder.root, path), change.order));
    else {
      const list = dig(this.holder.root, path) as unknown[];
      const tail = list.splice(change.start).slice(change.removed.length);
      for (const item of [...copy(change.added), ...tail]) list.push(item);
    }
  }
}
