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

/** The name of a block's file. One of the package that called the block is the user's own, and is named as usual. */
export function definitionFile(file: string, caller: Source | undefined): string {
  const installed = /^.*[\\/]node_modules[\\/](.*)/.exec(file)?.[1];
  if (installed) return installed.replaceAll('\\', '/');
  const home = isAbsolute(file) ? packageAround(dirname(file)) : undefined;
  if (!home || caller?.file.startsWith(home.dir + sep)) return formatFile(file);
  return `${home.name}/${relative(home.dir, file).replaceAll(sep, '/')}`;
}

export function formatDefinition(definedAt: Source, caller: Source | undefined): string {
  return withLine(definitionFile(definedAt.file, caller), definedAt);
}
