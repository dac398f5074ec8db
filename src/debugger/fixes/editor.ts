// Turns the change that a spec makes to a config into edits of the source. Only this folder knows of text.
import { debuggerHooks } from '../../core/engine';
import { align } from '../../core/history';
import type { Entry } from '../../core/log';
import { lineOf } from '../../core/source';
import {
  argumentsOf,
  dig,
  equal,
  formatPath,
  isContainer,
  isInstance,
  isPlain,
  nameOf,
  own,
  placesOfOptions,
  type Fields,
  type Path,
} from '../../core/values';
import { blockNameOf } from '../../webpack/options';
import { classCode, codeOf, keyCode, NoPatch } from './code';
import {
  insertAfter,
  insertBefore,
  insertIntoEmpty,
  insertStatements,
  itemsOf,
  removeItem,
  removeStatement,
} from './lists';
import { closureOf, innermost, type Place, type Places } from './places';
import { edited, keyOf, type Edit, type Node, type SourceFile } from './source-file';

const ITEM_BLOCKS: Record<string, string> = { rules: 'rule', oneOf: 'rule', plugins: 'plugin' };

function need<T>(found: T | undefined | false): T {
  if (!found) throw new NoPatch();
  return found;
}

function statementOf(node: Node): Node | undefined {
  return node.parent?.type === 'ExpressionStatement' ? node.parent : undefined;
}

function filesOf(log: readonly Entry[]): string[] {
  return log.flatMap((entry) => [lineOf(entry)?.file ?? [], filesOf(entry.children ?? [])].flat());
}

export class Editor {
  edits: Edit[] = [];
  /** The keys that it adds. Two patches that add the same one cannot be written together. */
  readonly added: string[] = [];
  /** The values that leave their place, whose code may serve in another. */
  private readonly leaving: Path[] = [];

  constructor(private readonly places: Places) {}

  private valueAt(path: Path): unknown {
    return dig(this.places.subject.config, path);
  }

  /** The code of a value that has only moved, or has moved and gained a key. */
  private reuse(source: SourceFile, value: unknown): string | undefined {
    const paths = [...this.leaving];
    for (const path of paths) {
      const old = this.valueAt(path);
      const isExtended =
        isPlain(old) &&
        isPlain(value) &&
        Object.keys(old).length > 0 &&
        Object.keys(old).every((key) => equal(old[key], value[key]));
      const isQuoted = typeof old === 'string' && value === JSON.stringify(old);
      const place =
        (equal(old, value) && typeof value !== 'boolean') || isExtended || isQuoted ? this.places.of(path) : undefined;
      if (place?.source === source && !closureOf(place)) {
        const { start, end } = place.node;
        const inner = new Editor(this.places);
        if (isExtended) inner.change(path, old, value);
        if (inner.edits.some((edit) => edit.start < start || edit.end > end)) continue;
        const code = edited(source.text, inner.edits, start, end);
        return isQuoted ? `JSON.stringify(${code})` : code;
      }
      if (isContainer(old) && path.length < 12)
        paths.push(...Object.keys(old).map((key) => [...path, Array.isArray(old) ? Number(key) : key]));
    }
    return undefined;
  }

  private code(source: SourceFile, value: unknown): string {
    return codeOf(source, value, (part) => this.reuse(source, part));
  }

  private replace(path: Path, before: unknown, after: unknown): void {
    const { source, node: written, writer } = need(this.places.of(path));
    const node = innermost(source, written, before);
    this.leaving.push(path);
    const isReused = (): boolean => code.includes(source.textOf(written));
    const code = this.code(source, after);
    // What comes from the environment must not be fixed at the value that it has here and now.
    if (!isReused() && /\b(env|argv)\b/.test(source.textOf(node)) && node.type !== 'Literal') throw new NoPatch();
    const target = isReused() ? written : node;
    const isSpeltOut = writer.shorthand && target === written;
    this.edits.push(source.edit(target, isSpeltOut ? `${String(path.at(-1))}: ${code}` : code));
  }

  private remove(paths: readonly Path[]): void {
    const all = paths.flatMap((path) =>
      typeof path.at(-1) === 'number'
        ? [need(this.places.of(path))]
        : need(this.places.allOf(path)[0]) && this.places.allOf(path),
    );
    const items = all.map(({ writer }) => {
      let item = writer;
      // `condition && item` goes as a whole, and so does `condition ? item : null`.
      const isFalsy = (node: Node): boolean =>
        node === item || node.name === 'undefined' || (node.type === 'Literal' && !node.value);
      while (
        /^(Parenthesized|TSAs|Logical)Expression$/.test(item.parent!.type) ||
        (item.parent!.consequent &&
          [item.parent!.consequent, item.parent!.alternate!].every((each) => each && isFalsy(each)))
      )
        item = item.parent!;
      return item;
    });
    items.forEach((item, index) => {
      const { source } = all[index]!;
      const holder = item.parent!;
      const statement =
        statementOf(item) ??
        (holder.arguments?.every((each) => items.includes(each)) ? statementOf(holder) : undefined);
      if (statement) this.edits.push(...removeStatement(source, statement));
      else if (holder.body === item) this.edits.push(source.edit(item, '{}'));
      else
        this.edits.push(
          ...removeItem(
            source,
            need(holder.type !== 'VariableDeclaration' && itemsOf(holder).includes(item) ? item : undefined),
            items,
          ),
        );
    });
  }

  /** Code may go on to use the key, as in `config.module.loaders.push(...)`. */
  private rename(path: Path, key: string): void {
    const [parent, old] = [path.at(-2), path.at(-1)];
    const names = new Map<Node, SourceFile>();
    for (const { source, writer } of need(this.places.allOf(path)[0]) && this.places.allOf(path)) {
      if (writer.shorthand)
        this.edits.push(source.edit({ start: writer.start, end: writer.start }, `${keyCode(source, key)}: `));
      else
        names.set(
          need(writer.key ?? writer.left?.property ?? (writer.callee?.name === old ? writer.callee : undefined)),
          source,
        );
    }
    for (const source of [...new Set(filesOf(this.places.subject.log))].flatMap(
      (file) => this.places.sourceOf(file) ?? [],
    ))
      for (const node of source.nodes)
        if (
          node.type === 'MemberExpression' &&
          keyOf(node) === old &&
          node.object!.property &&
          keyOf(node.object!) === parent
        )
          names.set(node.property!, source);
    for (const [node, source] of names)
      this.edits.push(source.edit(node, source.textOf(node).replace(String(old), key)));
  }

  /** Adds keys to the object at `path`, beside one that stays, or else into an empty one. */
  private addKeys(path: Path, fields: Fields, staying: readonly string[]): void {
    const beside = staying
      .toReversed()
      .map((key) => this.places.of([...path, key]))
      .filter((place) => place !== undefined);
    const texts = (source: SourceFile, form: (key: string, code: string) => string): string[] =>
      Object.entries(fields).map(([key, value]) => form(key, this.code(source, value)));
    const properties = (source: SourceFile): string[] =>
      texts(source, (key, code) => `${keyCode(source, key)}: ${code}`);
    const [property, block] = ['Property', 'CallExpression'].map((type) =>
      beside.find(
        ({ writer }) =>
          writer.type === type &&
          (type === 'Property' || (statementOf(writer) && staying.map(blockNameOf).includes(writer.callee!.name!))),
      ),
    );
    const own = this.places.of(path);
    const object = own && innermost(own.source, own.node, this.valueAt(path));
    if (property) this.edits.push(...insertAfter(property.source, property.writer, properties(property.source)));
    else if (block)
      this.edits.push(
        ...insertStatements(
          block.source,
          statementOf(block.writer)!,
          false,
          texts(block.source, (key, code) => `${blockNameOf(key)}(${code})`),
        ),
      );
    else if (object?.type === 'ObjectExpression') {
      const [first] = itemsOf(object);
      this.edits.push(
        ...(first
          ? insertBefore(own!.source, first, properties(own!.source))
          : insertIntoEmpty(own!.source, object, properties(own!.source))),
      );
    } else throw new NoPatch();
  }

  private changeObject(path: Path, before: Fields, after: Fields): void {
    const has = (object: Fields, key: string): boolean => own(object, key) !== undefined;
    const gone = Object.keys(before).filter((key) => has(before, key) && !has(after, key));
    const fresh = Object.keys(after).filter((key) => !has(before, key) && has(after, key));
    const staying = Object.keys(before).filter((key) => has(before, key) && has(after, key));
    this.added.push(...fresh.map((key) => formatPath([...path, key])));
    this.leaving.push(...gone.map((key) => [...path, key]));
    // A key that goes gives its place to one that comes, so that the lines around it stay as they are.
    const keeps = (old: string, key: string): boolean =>
      [after[key]].flat().some((item) => [before[old]].flat().some((each) => equal(each, item)));
    for (const key of [...fresh]) {
      const old =
        gone.find((each) => Array.isArray(before[each]) && keeps(each, key)) ??
        gone.find((each) => keeps(each, key)) ??
        gone[0];
      if (old === undefined) break;
      gone.splice(gone.indexOf(old), 1);
      fresh.splice(fresh.indexOf(key), 1);
      this.rename([...path, old], key);
      const isSameKind = Array.isArray(before[old]) ? keeps(old, key) : equal(before[old], after[key]);
      if (isSameKind) this.change([...path, old], before[old], after[key]);
      else this.replace([...path, old], before[old], after[key]);
    }
    this.remove(gone.map((key) => [...path, key]));
    for (const key of staying) this.change([...path, key], before[key], after[key]);
    if (fresh.length > 0) this.addKeys(path, Object.fromEntries(fresh.map((key) => [key, after[key]])), staying);
  }

  private insertItems(path: Path, values: readonly unknown[], neighbour: number | undefined, isBefore: boolean): void {
    const { source, node, writer } = need(this.places.of(neighbour === undefined ? path : [...path, neighbour]));
    const texts = values.map((value) => this.code(source, value));
    if (neighbour === undefined) {
      const list = innermost(source, node, []);
      return void this.edits.push(
        ...insertIntoEmpty(source, need(list.elements?.length === 0 ? list : undefined), texts),
      );
    }
    const key = String(path.at(-1));
    const isListed = node.parent!.elements || (node.parent!.callee?.property && node !== writer.parent?.callee);
    if (isListed) return void this.edits.push(...(isBefore ? insertBefore : insertAfter)(source, node, texts));
    const calls = texts.map((text) => `${ITEM_BLOCKS[key] ?? blockNameOf(key)}(${text})`);
    if (statementOf(writer)) this.edits.push(...insertStatements(source, statementOf(writer)!, isBefore, calls));
    else if (need(writer.callee?.name === key) && key !== 'use')
      this.edits.push(
        source.edit(
          node,
          `[${(isBefore ? [...texts, source.textOf(node)] : [source.textOf(node), ...texts]).join(', ')}]`,
        ),
      );
    else throw new NoPatch();
  }

  private changeList(path: Path, before: unknown[], after: unknown[]): void {
    const partners = align(before, after, equal);
    // An item that takes the place of another is a change of that one.
    if (before.length === after.length)
      partners.forEach(
        (index, position) => index < 0 && !partners.includes(position) && (partners[position] = position),
      );
    const kept = partners.filter((index) => index >= 0);
    const gone = [...before.keys()].filter((index) => !kept.includes(index)).map((index) => [...path, index]);
    this.leaving.push(...gone);
    this.remove(gone);

    const slots = kept.toSorted((a, b) => a - b);
    kept.forEach((index, rank) => {
      if (index === slots[rank]) return this.change([...path, index], before[index], after[partners.indexOf(index)]);
      const [from, to] = [index, slots[rank]!].map((each) => need(this.places.of([...path, each]))) as [Place, Place];
      const isBlocks = from.writer.type === 'CallExpression' && from.writer !== to.writer;
      const [moved, slot] = isBlocks ? [from.writer, to.writer] : [from.node, to.node];
      this.edits.push(need(from.source === to.source && to).source.edit(slot, from.source.textOf(moved)));
    });
    for (let position = 0; position < after.length; position++) {
      if (partners[position]! >= 0) continue;
      const end = partners.findIndex((index, at) => at > position && index >= 0);
      const values = after.slice(position, end < 0 ? undefined : end);
      const isBefore = position === 0 && end >= 0;
      this.insertItems(path, values, isBefore ? partners[end] : partners[position - 1], isBefore);
      position += values.length;
    }
  }

  private changePlugin(path: Path, before: object, after: object): void {
    const [options] = argumentsOf(after) ? [] : placesOfOptions(before);
    if (options) return this.change([...path, ...options], dig(before, options), dig(after, options));
    const { source, node: written } = need(this.places.of(path));
    const node = innermost(source, written, before);
    const [given, old] = [
      need(node.type === 'NewExpression' ? node.arguments : undefined),
      argumentsOf(before) ?? debuggerHooks.argumentsOf?.(before) ?? [],
    ];
    if (nameOf(before) !== nameOf(after))
      return void this.edits.push(source.edit(node.callee!, classCode(source, after.constructor)));
    const spelt = new Map<unknown, Node>();
    given.forEach((arg, index) => {
      spelt.set(old[index], arg);
      for (const property of arg.properties ?? [])
        spelt.set(own(old[index], need(keyOf(property))), property.value as Node);
    });
    const code = codeOf(
      source,
      argumentsOf(after)![0],
      (part) =>
        (typeof part !== 'boolean' &&
          [...spelt].flatMap(([value, each]) => (equal(value, part) ? source.textOf(each) : []))[0]) ||
        undefined,
    );
    this.edits.push(source.edit({ start: need(given[0]).start, end: given.at(-1)!.end }, code));
  }

  change(path: Path, before: unknown, after: unknown): void {
    if (equal(before, after)) return;
    if (isPlain(before) && isPlain(after)) this.changeObject(path, before, after);
    else if (Array.isArray(before) && Array.isArray(after)) this.changeList(path, before, after);
    else if (isInstance(before) && isInstance(after)) this.changePlugin(path, before, after);
    else this.replace(path, before, after);
  }
}
