// A line inside a named block goes by the name of its package, wherever that is installed or linked.
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { getOrAdd, own } from '../values';
import { withLine } from '../wording';
import { formatFile, readText } from './source-lines';
import type { Source } from './source-maps';

interface Package {
  name: string;
  dir: string;
}

const packages = new Map<string, Package | undefined>();

function nameIn(dir: string): unknown {
  try {
    return own(JSON.parse(readText(join(dir, 'package.json'))), 'name');
  } catch {
    return undefined;
  }
}

function packageAround(dir: string): Package | undefined {
  return getOrAdd(packages, dir, () => {
    const name = nameIn(dir);
    return typeof name === 'string' ? { name, dir } : dir === dirname(dir) ? undefined : packageAround(dirname(dir));
  });
}

/** A file of a package, from the package's name on. One of the package that `own` is in has no such name. */
function fileInPackage(file: string, own: string | undefined): string | undefined {
  const installed = /^.*[\\/]node_modules[\\/](.*)/.exec(file)?.[1];
  if (installed) return installed.replaceAll('\\', '/');
  const home = isAbsolute(file) ? packageAround(dirname(file)) : undefined;
  if (!home || own?.startsWith(home.dir + sep)) return undefined;
  return `${home.name}/${relative(home.dir, file).replaceAll(sep, '/')}`;
}

/** The name of a block's file. One of the package that called the block is the user's own, and is named as usual. */
export function definitionFile(file: string, caller: Source | undefined): string {
  return fileInPackage(file, caller?.file) ?? formatFile(file);
}

/** A line for a text that stays in the log, and so has to read the same on any machine. */
export function formatPortably(source: Source | undefined, projectDir: string): string {
  if (!source) return '';
  const name = fileInPackage(source.file, projectDir + sep) ?? relative(projectDir, source.file).replaceAll(sep, '/');
  return withLine(name, source);
}

export function formatDefinition(definedAt: Source, caller: Source | undefined): string {
  return withLine(definitionFile(definedAt.file, caller), definedAt);
}
