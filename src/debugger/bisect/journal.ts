// Keeps the user's files safe while trials write to the output folder. Before a path is first changed, what is there is
// copied into a folder in the project and noted in a list, so that even another process can put it back.
import {
  appendFileSync,
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { WebpkrError } from '../../core/source';
import { isAlive } from '../processes';

const FOLDER = '.webpkr-bisect';

const README = `webpkr bisect keeps copies here of the files that its builds overwrite or delete.
If it was killed, the next webpkr command in this project puts them back. In the file "journal", each line has a path, and
the name of its copy if it had one.
`;

interface Noted {
  path: string;
  /** Unset if there was nothing. */
  copy?: string;
}

export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

function isThere(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

function copyExactly(from: string, to: string): void {
  cpSync(from, to, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
}

export class Journal {
  readonly folder: string;
  private noted: Noted[] | undefined;

  constructor(projectDir: string) {
    this.folder = join(projectDir, FOLDER);
  }

  private read(): Noted[] {
    const file = join(this.folder, 'journal');
    // A line without its end was being written when the process was killed, and its path was not changed yet.
    return existsSync(file)
      ? readFileSync(file, 'utf8')
          .split('\n')
          .slice(0, -1)
          .map((line) => JSON.parse(line) as Noted)
      : [];
  }

  /** Takes the project for this process. */
  open(): void {
    if (existsSync(this.folder))
      throw new WebpkrError(`Another webpkr bisect is at work here. If none is, see ${FOLDER}${sep}README.txt.`);
    mkdirSync(this.folder);
    writeFileSync(join(this.folder, 'identity'), this.identity);
    writeFileSync(join(this.folder, 'owner'), String(process.pid));
    writeFileSync(join(this.folder, 'README.txt'), README);
  }

  /** Call this before a path is changed. */
  note(path: string): void {
    const noted = (this.noted ??= this.read());
    if (noted.some((each) => isInside(path, each.path))) return;
    if (!isThere(dirname(path))) return this.note(dirname(path));
    const copy = isThere(path) ? join('copies', String(noted.length), basename(path)) : undefined;
    if (copy) copyExactly(path, join(this.folder, copy));
    noted.push({ path, ...(copy && { copy }) });
    appendFileSync(join(this.folder, 'journal'), `${JSON.stringify(noted.at(-1))}\n`);
  }

  /** Puts everything back. If this is cut short, it can start over. */
  restore(): void {
    for (const { path, copy } of this.read().reverse()) {
      const kept = copy && join(this.folder, copy);
      // A server may be watching the folder, so that stays.
      const isFolder =
        kept && lstatSync(kept).isDirectory() && lstatSync(path, { throwIfNoEntry: false })?.isDirectory();
      for (const each of isFolder ? readdirSync(path).map((name) => join(path, name)) : [path])
        rmSync(each, { recursive: true, force: true });
      if (kept) copyExactly(kept, path);
    }
    rmSync(join(this.folder, 'journal'), { force: true });
    rmSync(join(this.folder, 'copies'), { recursive: true, force: true });
    this.noted = undefined;
  }

  close(): void {
    this.restore();
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Cleans up after a run that was killed, and tells whether there was one. */
  recover(): boolean {
    const file = join(this.folder, 'owner');
    const owner = existsSync(file) && Number(readFileSync(file, 'utf8'));
    if (!owner || (owner !== process.pid && isAlive(owner))) return false;
    // A journal that came with the project, from another folder or another machine, is not ours to act on.
    const home = join(this.folder, 'identity');
    if (!existsSync(home) || readFileSync(home, 'utf8') !== this.identity) return false;
    this.close();
    return true;
  }

  private get identity(): string {
    return `${this.folder} ${statSync(this.folder).ino}`;
  }
}
