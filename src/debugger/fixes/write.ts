// Writes patches into the project's files, each file in one step, and can take them back.
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { formatFile } from '../../core/lines';
import { WebpkrError } from '../../core/source';
import { messageOf } from '../../core/values';
import { isRetiredName } from '../upgrade';
import { removeItem, removeStatement } from './lists';
import { digestOf, type Patch } from './patch';
import { isProjectFile } from './places';
import { edited, keyOf, readExactly, SourceFile, type Node } from './source-file';

/** The mode counts too, since root may write anything. */
export function isWritable(file: string): boolean {
  try {
    accessSync(file, constants.W_OK);
    return (statSync(file).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}

function replaceFile(link: string, text: string, encoding: BufferEncoding): void {
  const file = realpathSync(link);
  const [draft, { mode, uid, gid }] = [`${file}.webpkr-${process.pid}`, statSync(file)];
  try {
    writeFileSync(draft, text, { encoding, mode, flush: true });
    if (process.getuid?.() === 0) chownSync(draft, uid, gid);
    chmodSync(draft, mode);
    renameSync(draft, file);
  } catch (cause) {
    rmSync(draft, { force: true });
    throw new WebpkrError(
      `${formatFile(file)} cannot be written, and is as it was: ${messageOf(cause).split(',')[0]}.`,
    );
  }
}

/** The retired plugin or package that a declaration stands for. */
function isRetired(node: Node | undefined): boolean {
  if (!node) return false;
  const request = node.callee?.name === 'require' ? node.arguments![0]?.value : node.source?.value;
  return (
    isRetiredName(String(request ?? node.name ?? keyOf(node))) ||
    isRetired(node.type === 'NewExpression' ? node.callee : node.object)
  );
}

/** Requiring a retired package would still stop the load, so a name for one goes with its last use. */
function withoutLeftovers(file: string, text: string, before: string): string {
  const source = new SourceFile(file, text);
  const uses = (code: SourceFile, name: string): number =>
    code.nodes.filter(
      (node) =>
        node.name === name &&
        node.parent!.property !== node &&
        (node.parent!.key !== node || node.parent!.shorthand === undefined),
    ).length;
  for (const node of source.nodes) {
    const name =
      node.type === 'VariableDeclarator'
        ? node.id!.name
        : node.specifiers?.length === 1
          ? node.specifiers[0]!.local?.name
          : undefined;
    if (
      !name ||
      !isRetired(node.init ?? node) ||
      uses(source, name) > 1 ||
      uses(new SourceFile(file, before), name) < 2
    )
      continue;
    const isOneOfMany = (node.parent!.declarations?.length ?? 0) > 1;
    const edits = isOneOfMany
      ? removeItem(source, node)
      : removeStatement(source, node.specifiers ? node : node.parent!);
    return withoutLeftovers(file, edited(text, edits), before);
  }
  return text;
}

/** Gives the function that takes the patches back. If they do not give code, nothing is written, and this gives nothing. */
export function writePatches(patches: readonly Patch[]): (() => void) | undefined {
  const digests = Object.assign({}, ...patches.map((patch) => patch.digests)) as Patch['digests'];
  const files = Object.keys(digests).map((file) => ({ file, ...readExactly(file) }));
  const changed = files.find(({ file, text }) => digestOf(text) !== digests[file] || !isProjectFile(file));
  if (changed)
    throw new WebpkrError(`${formatFile(changed.file)} has changed while it was being checked, and was left alone.`);
  let texts: string[];
  try {
    texts = files.map(({ file, text }) =>
      withoutLeftovers(
        file,
        edited(
          text,
          patches.flatMap(({ edits }) => edits.filter((edit) => edit.file === file)),
        ),
        text,
      ),
    );
  } catch {
    return undefined;
  }
  const written: typeof files = [];
  const takeBack = (): void =>
    written.splice(0).forEach(({ file, text, encoding }) => replaceFile(file, text, encoding));
  try {
    files.forEach((each, index) => {
      replaceFile(each.file, texts[index]!, each.encoding);
      written.push(each);
    });
  } catch (thrown) {
    takeBack();
    throw thrown;
  }
  return takeBack;
}
