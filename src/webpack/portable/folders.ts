// Puts names in place of this machine's folders, wherever they stand in a text, and takes them out again:
// `<project>/src`, `<project/..>/shared` and `<package css-loader>/dist/cjs.js`.
import { existsSync, realpathSync } from 'node:fs';
import { join, normalize, relative, resolve, sep } from 'node:path';
import { unescape } from 'node:querystring';
import { pathToFileURL } from 'node:url';
import type { Arrival, TextPlace } from '../../core/saved';
import { getOrAdd, once, type SpecError } from '../../core/values';
import { upwards } from '../project';
import { notInProject, Packages } from './packages';

const IS_WINDOWS = sep === '\\';
const LONGEST_PATH = 1000;
/** Inside a path, what looks like the start of another is rare: it takes a folder whose name ends in a space or the like. */
const MOST_STARTS = 3;

/** A text that has such a name of its own gets a `!` after the `<`. */
const NAME = /<(!*)(encoded )?(project(?:\/\.\.)*|package [^<>]+)>/g;
/** What follows a name, as far as it can be a path: the `/src/a.css` of `<project>/src/a.css?raw`. */
const REST = /(?:(?:\\+(?!")|\/|%5C|%2F)[^\\/"'`?!|<>\n]*)*/;
const NAME_AND_REST = new RegExp(`(file://)?${NAME.source}(${REST.source})`, 'g');
const IN_NODE_MODULES = /<project(?:\/\.\.)*>\/node_modules\/((?:@[\w.~-]+\/)?\w[\w.~-]*)/g;

// A path may be written as it is, as JSON, as a RegExp, as a file's URL or as a part of a query.
const SEPARATOR = String.raw`(?:[\\/]+|%2F|%5C)`;
const ROOT = IS_WINDOWS ? String.raw`(?:(?<=file://)/)?[A-Z](?:\\*:|%3A)${SEPARATOR}` : String.raw`(?:\\*/|%2F)`;
/** What may stand before a path: `"/a`, `x!/a`, `file:///a`, `%22%2Fa`. Not `./a`, `[name]/a` or `https://host/a`. */
const BEFORE = String.raw`(?<=^|[\s"'\x60=:,;!|(^[{?&]|//|\\[nrt]|%(?:2[0127C]|3[ABDF]|7C)|-[A-Z]|@fs)`;
/** The folder's name has to end here: `/shop` is not in `/shop-admin`, `/shop.old` or `%2Fshop%20two`. */
const AFTER = String.raw`(?![\w~@+\-\x80-\uffff]|\\?\.\w|\\-|\\x2d|%(?![0-7])|%20)`;
const STARTS = new RegExp(BEFORE + ROOT, 'gi');

/** Whether `/app/` under these keys is an address on a server. The names of aliases and entries say nothing. */
function isForAddress(keys: readonly string[]): boolean {
  const address =
    /publicPath|url$|proxy|route|rewrite|historyApiFallback|prefix$|^open$|(\b|_)base(_?(name|href|path))?$/i;
  return !keys.some((key) => /^(alias|entry|fallback|baseUrl)$/.test(key)) && keys.some((key) => address.test(key));
}

function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

function spellingsOf(folder: string): RegExp {
  const character = (each: string): string => {
    if (/\w/.test(each)) return each;
    if (each === sep) return SEPARATOR;
    const encoded = Buffer.from(each).toString('hex').toUpperCase().replace(/../g, '%$&');
    return String.raw`(?:\\*${escapePattern(each)}|${encoded}|\\+x${Buffer.from(each).toString('hex')})`;
  };
  const start = IS_WINDOWS ? '(?:(?<=file://)/)?' : ROOT;
  const rest = [...folder.slice(IS_WINDOWS ? 0 : 1)].map(character).join('');
  return new RegExp(BEFORE + start + rest + AFTER, IS_WINDOWS ? 'gi' : 'g');
}

function installedIn(isPattern: boolean): RegExp {
  const word = isPattern ? String.raw`\w(?:[\w~-]|\\?\.(?![*+?])|\\-|\\x2d)*` : String.raw`\w[\w~.-]*`;
  return new RegExp(`node_modules${SEPARATOR}(?:(?:@|%40)${word}${SEPARATOR})?${word}`, 'g');
}

const INSTALLED = { inText: installedIn(false), inPattern: installedIn(true) };

/** The folder that a spelling means, if there is one. */
function folderOf(spelt: string, isPattern: boolean): string | undefined {
  const unescaped = isPattern || !IS_WINDOWS ? spelt.replaceAll('\\x2d', '-').replace(/\\(.)/g, '$1') : spelt;
  return [unescaped, unescape(unescaped)]
    .map((each) => normalize(IS_WINDOWS ? each.replace(/^\//, '') : each))
    .find((each) => existsSync(each));
}

function tagOf(name: string, spelt: string): string {
  return /%2F|%5C/i.test(spelt) ? `<encoded ${name}>` : `<${name}>`;
}

/** Windows' separators after each name become those of other systems. */
function withSlashes(text: string, isPattern: boolean): string {
  return text.replace(NAME_AND_REST, (all: string, _url, marks: string) =>
    marks ? all : all.replace(isPattern ? /\\\\/g : /\\+/g, isPattern ? '\\/' : '/').replaceAll('%5C', '%2F'),
  );
}

export class Folders {
  private readonly installed = new Map<string, string | undefined>();

  /**
   * Texts that are `onlyRead` never come back. There, all copies of a package and all links to it share one name,
   * since those change with each install, and no value does.
   */
  constructor(
    private readonly packages: Packages,
    private readonly onlyRead = false,
  ) {}

  static forReading(projectDir: string): Folders {
    return new Folders(new Packages(projectDir), true);
  }

  private nameOf(dir: string): string | undefined {
    return this.onlyRead ? this.packages.ownNameOf(dir) : this.packages.nameOf(dir);
  }

  /** The folders outside node_modules that have a name, the deepest first. */
  private readonly named = once(() => {
    const { repository, linked } = this.packages;
    const all = [
      ...repository.map((dir, height) => ({ dir, name: () => `project${'/..'.repeat(height)}` })),
      ...[...linked()].map(([dir, name]) => ({ dir, name: () => `package ${this.nameOf(dir) ?? name}` })),
    ];
    return all
      .sort((a, b) => b.dir.length - a.dir.length)
      .map(({ dir, name }) => ({ name, spellings: spellingsOf(dir), isAtRoot: upwards(dir).length === 2 }));
  });

  /** Outside a RegExp, a folder comes back in its plain form. So one that has escapes of its own has to stay. */
  private comesBack(spelt: string, isPattern: boolean): boolean {
    return this.onlyRead || isPattern || IS_WINDOWS || !/\\|\/\//.test(spelt);
  }

  private packageAt(spelt: string, isPattern: boolean): string | undefined {
    return getOrAdd(this.installed, spelt, () => {
      const dir = folderOf(spelt, isPattern);
      const real = dir && realpathSync(dir);
      // To webpack, a path through a link or a `..` is another than the real one. So it has to come back as it is.
      const isReal = real && relative(real, dir) === '' && !/[\\/]\.\.?[\\/]/.test(isPattern ? '' : spelt);
      return real && (this.onlyRead || isReal) ? this.nameOf(real) : undefined;
    });
  }

  /** A package may be installed anywhere, so only the disk can tell where its path starts. */
  private withPackageNames(text: string, isPattern: boolean): string {
    let [head, tail] = [text, ''];
    for (const { 0: found, index } of [...text.matchAll(INSTALLED[isPattern ? 'inPattern' : 'inText'])].reverse()) {
      const end = index + found.length;
      if (end > head.length) continue;
      const from = Math.max(0, index - LONGEST_PATH);
      for (const { index: offset } of [...head.slice(from, index).matchAll(STARTS)].slice(-MOST_STARTS)) {
        const spelt = head.slice(from + offset, end);
        const name = this.comesBack(spelt, isPattern) ? this.packageAt(spelt, isPattern) : undefined;
        if (name === undefined) continue;
        [head, tail] = [head.slice(0, from + offset), tagOf(`package ${name}`, spelt) + head.slice(end) + tail];
        break;
      }
    }
    return head + tail;
  }

  readonly portable = (given: string, { keys, isPattern = false }: TextPlace = { keys: [] }): string => {
    let text = given.includes('<') ? given.replace(NAME, '<!$1$2$3>') : given;
    if (!/[\\/%]/.test(text)) return text;
    if (text.includes('node_modules')) text = this.withPackageNames(text, isPattern);
    for (const { name, spellings, isAtRoot } of this.named()) {
      // In a container, the project is often /app, which may be a part of an address or of any path just as well.
      if (isAtRoot && (isPattern ? !text.startsWith('^') : isForAddress(keys))) continue;
      text = text.replace(spellings, (spelt) => (this.comesBack(spelt, isPattern) ? tagOf(name(), spelt) : spelt));
    }
    if (IS_WINDOWS) text = withSlashes(text, isPattern);
    // Where npm has put a package higher up, nothing is at this path.
    return this.onlyRead ? text.replace(IN_NODE_MODULES, '<package $1>') : text;
  };

  private folderNamed(name: string, onFault: (fault: SpecError) => void): string {
    const { projectDir } = this.packages;
    if (name.startsWith('project')) return resolve(projectDir, `.${name.slice('project'.length)}`);
    const names = name.split(' ').slice(1);
    const copy = this.packages.named(names.join(' '));
    if (!copy) onFault(notInProject(names.join(' '), projectDir));
    return copy?.dir ?? join(projectDir, ...names.flatMap((each) => ['node_modules', each]));
  }

  readonly local: Arrival = (text, isPattern, onFault) => {
    if (!text.includes('<')) return text;
    return text.replace(NAME_AND_REST, (all: string, url, marks: string, encoded, name: string, rest: string, at) => {
      if (marks) return all.replace('<!', '<');
      const folder = this.folderNamed(name, onFault);
      if (url) return pathToFileURL(folder).href + rest;
      if (encoded) return encodeURIComponent(folder) + rest;
      if (!IS_WINDOWS) return (isPattern ? escapePattern(folder) : folder) + rest;
      if (isPattern) return escapePattern(folder) + rest.replaceAll('\\/', '\\\\');
      // webpack compares whole paths as text. Code and globs need slashes.
      return at === 0 && !rest.includes('*') ? folder + rest.replaceAll('/', sep) : folder.replaceAll(sep, '/') + rest;
    });
  };
}
