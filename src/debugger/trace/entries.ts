// Turns the notes on a value into log entries that build it, each at its line.
import { standardCommands } from '../../core/engine';
import { formatPortably, workingDir } from '../../core/lines';
import { NONE, type Entry } from '../../core/log';
import { sourceOf, throughCall, type Site } from '../../core/source';
import {
  AFTERWARDS,
  CONSTRUCT,
  copy,
  isContainer,
  isInstance,
  isObject,
  isPlain,
  isReserved,
  nest,
  own,
  SHALLOW,
  under,
  WIPED,
  type Key,
  type Path,
} from '../../core/values';
import { namedCommands } from '../../webpack/commands';
import { fieldOf } from './inert';
import { after, historyOfWrite, itemWrites, lastWrite, notes, writeOf, type Written } from './writes';

function lineKey(site: Site | undefined): string {
  const source = sourceOf(site);
  return `${source?.line} ${source?.through} ${source?.file}`;
}

/** Keys that a spec cannot lead through. */
function isCommandName(key: string): boolean {
  return isReserved(key) && (key === '__proto__' || key in standardCommands || key in namedCommands);
}

/** Where a value goes. `unknown` is the site for those of its parts whose lines are not known. */
interface Slot {
  path: Path;
  /** Set until something has been put at an item's place. */
  isNew?: boolean;
  unknown: Site | undefined;
  /** The value as the log has it, where that differs from what the user wrote. */
  logged: unknown;
}

class Builder {
  readonly entries: Entry[] = [];
  private readonly parents = new Set<unknown>();
  private hasOverrides = false;

  constructor(private readonly withLogs: boolean) {}

  private put(
    slot: Slot,
    value: unknown,
    site: Site | undefined,
    { afterwards, deleted, given, label }: Partial<Written> = {},
    block = '',
  ): void {
    const { path, isNew } = slot;
    const spec = deleted
      ? nest(path.slice(0, -1), { $unset: path.slice(-1) })
      : isNew
        ? nest(path.slice(0, -1), { $push: [value] })
        : nest(path, { $set: value });
    slot.isNew = false;
    const argument =
      given && lineKey(given) !== lineKey(site) && `given at ${formatPortably(sourceOf(given), workingDir())}`;
    const via = [afterwards && AFTERWARDS, label, argument].filter((word) => typeof word === 'string');
    this.entries.push({ block, spec, priority: NONE, via, site });
  }

  /** A write, after those that it overrode. */
  write(slot: Slot, write: Written): void {
    const { value } = write;
    const earlier = historyOfWrite(write.previous).filter(
      (each) => each.site && !(each.deleted && slot.isNew !== undefined),
    );
    // An earlier object lives on in the histories of its keys, and an earlier list in the items that are left of it.
    const objects = isPlain(value) ? earlier.filter((each) => isPlain(each.value)) : [];
    const items = Array.isArray(value) ? new Set(value) : undefined;
    for (const each of earlier) {
      const livesOn =
        objects.includes(each) || (items && Array.isArray(each.value) && each.value.every((item) => items.has(item)));
      if (!livesOn) this.put(slot, copy(each.value), each.site, each);
    }
    if (write.deleted) return this.put(slot, undefined, write.site, write);
    const born = isObject(value) ? notes.get(value)?.born : undefined;
    const site =
      (slot.isNew === undefined && !isInstance(value) ? (write.site ?? born) : (born ?? write.site)) ?? slot.unknown;
    const hasParts =
      (isContainer(value) || (isInstance(value) && born)) &&
      !this.parents.has(value) &&
      this.parents.size < SHALLOW * 2;
    if (!hasParts) return this.put(slot, copy(slot.logged), site, write);

    const [start, { isNew }] = [this.entries.length, slot];
    this.put(slot, Array.isArray(value) ? [] : isPlain(value) ? {} : { $new: value.constructor }, site, write);
    const unknown = isInstance(value)
      ? site
      : (notes.get(value)?.through ?? (write.site ? throughCall(write.site) : slot.unknown));
    const overrides = this.parts({ ...slot, unknown }, value, objects, site);
    // Writes on one line make one entry.
    const line = lineKey(site);
    if (!overrides && this.entries.slice(start + 1).every((entry) => lineKey(entry.site) === line)) {
      this.entries.length = start;
      this.put({ ...slot, isNew }, copy(slot.logged), site, write);
    } else if (isInstance(value)) this.put(slot, value, site, write, CONSTRUCT);
  }

  /** The parts of an object, a list or a plugin. `earlier` are the objects whose place it took. Tells whether any has a history. */
  parts({ path, unknown, logged }: Slot, value: object, earlier: readonly Written[] = [], site?: Site): boolean {
    const outer = this.hasOverrides;
    this.hasOverrides = false;
    this.parents.add(value);
    const write = (key: Key, each: Written, isNew?: boolean): void => {
      this.write(
        {
          path: [...path, key],
          unknown,
          logged: logged === value ? each.value : own(logged, key),
          ...(isNew && { isNew }),
        },
        each,
      );
      this.hasOverrides ||=
        each.previous?.site !== undefined || (each.given !== undefined && lineKey(each.given) !== lineKey(each.site));
    };
    if (Array.isArray(value)) itemWrites(value, this.withLogs).forEach((each, index) => write(index, each, true));
    else {
      const old = earlier.map((each) => each.value as object);
      const present = Object.keys(value).filter(
        (key) => isPlain(value) || (key !== 'apply' && fieldOf(value, key) !== undefined),
      );
      const gone = [...(notes.get(value)?.fields ?? [])].filter(([, each]) => each.deleted).map(([key]) => key);
      for (const key of new Set([...present, ...gone, ...old.flatMap(Object.keys)])) {
        const before = old
          .filter((object) => Object.hasOwn(object, key))
          .map((object) => writeOf(object, key, this.withLogs));
        const last = lastWrite(value, key, false);
        const now: Written = Object.hasOwn(value, key)
          ? writeOf(value, key, this.withLogs)
          : last?.deleted
            ? last
            : { value: undefined, site, deleted: true, label: WIPED };
        if (!isCommandName(key)) write(key, after(before.reduce<Written | undefined>(after, undefined), now));
        else if (!now.deleted)
          this.entries.push({
            block: '',
            spec: nest(path, { $merge: under(key, copy(now.value)) }),
            priority: NONE,
            via: NONE,
            site: now.site ?? unknown,
          });
      }
    }
    this.parents.delete(value);
    const { hasOverrides } = this;
    this.hasOverrides ||= outer;
    return hasOverrides;
  }
}

/** The entries that build `value` at `path`. `unknown` is the site for the parts whose lines are not known. */
export function entriesFor(
  value: unknown,
  path: Path,
  unknown: Site | undefined,
  logged = value,
  withLogs = true,
): Entry[] | undefined {
  if (!isContainer(value)) return undefined;
  const builder = new Builder(withLogs);
  const slot = { path, logged, unknown: notes.get(value)?.through ?? unknown };
  if (path.length === 0) builder.parts(slot, value);
  else builder.write(slot, { value, site: undefined });
  return builder.entries;
}
