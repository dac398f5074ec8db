// Finds the entry behind each change of a snapshot.
import { originIn } from '../../core/history';
import type { RecordedBlame, RecordedEntry } from '../../core/saved';
import { dig, isPlain, once, type Path } from '../../core/values';
import { textOf, type Block } from './block';
import type { Changed } from './compare';
import { Layout } from './layout';

function keyIn(label: string): string {
  return label.slice(0, -2).replace(/^'|'$/g, '').replace(/\\(.)/g, '$1');
}

export class Writers {
  private readonly layout = once(() => new Layout(this.projectDir));

  constructor(
    private readonly blame: () => RecordedBlame,
    private readonly projectDir: string,
  ) {}

  /** The path of the new value, or of the key that is gone. For an item that is gone, it is that of its list. */
  static pathOf({ parents, before, after }: Changed): Path {
    const holder = parents.at(-1);
    if (after || !holder) return after?.path ?? [];
    // A plugin's one argument shares its block.
    const inside = holder.parts![0]!.path!.slice(0, -1);
    return before!.label ? [...inside, keyIn(before!.label)] : inside;
  }

  /** The bundler's defaults have none. What it has made of a short form goes to the entry that wrote that. */
  ofBlock({ path = [], parts }: Block): RecordedEntry | undefined {
    const blame = this.blame();
    const found = parts ? originIn(blame.historyOf(path)) : blame.writerOf(path);
    if (found) return found;
    const around = path
      .map((_, length) => path.slice(0, length))
      .findLast((each) => dig(blame.value, each) !== undefined);
    return around && !isPlain(dig(blame.value, around)) ? originIn(blame.historyOf(around)) : undefined;
  }

  /** A value that is gone has an entry only if one has removed it. */
  ofChange(change: Changed): RecordedEntry | undefined {
    const { before, after, parents } = change;
    if (after) return this.ofBlock(after);
    if (parents.length === 0) return undefined;
    const path = Writers.pathOf(change);
    if (before!.label) return this.blame().writerOf(path);
    const isIt = (item: unknown): boolean => textOf(this.layout().ofValue(item, [...path, 0])) === textOf(before!);
    return this.blame()
      .historyOf(path)
      .findLast(({ changes }) => changes.some((each) => each.kind === 'splice' && each.removed.some(isIt)))?.entry;
  }
}
