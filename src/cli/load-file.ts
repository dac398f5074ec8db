import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { registerTypeScript } from '../dsl';
import { isFunction, isObject, locate, type Fields } from '../engine';
import { isInstalled } from '../webpack';

function prepareForTypeScript(file: string): void {
  const dir = dirname(file);
  if (!isInstalled('tsx', [dir]) && isInstalled('ts-node', [dir])) createRequire(file)('ts-node/register');
  else registerTypeScript(dir);
}

async function exportsOf(file: string): Promise<unknown> {
  const require = createRequire(file);
  if (file.endsWith('.json')) return require(file);
  if (!/\.[cm]?ts$/.test(file)) return import(pathToFileURL(file).href);
  try {
    prepareForTypeScript(file);
    return require(file);
  } catch (thrown) {
    // Where Node strips types itself, `import` also takes a file that awaits at its top level.
    if ((process.features as { typescript?: unknown }).typescript && /top-level await/i.test(String(thrown)))
      return import(pathToFileURL(file).href);
    throw locate(thrown, { source: { file, line: 1, column: 1 } });
  }
}

/** A config file's export, which may be a promise or a function, or a list of those, as a list of values. */
export async function settle(exported: unknown, argv: Fields): Promise<unknown[]> {
  const value = await exported;
  if (Array.isArray(value)) return (await Promise.all(value.map((each) => settle(each, argv)))).flat();
  return isFunction(value) ? [await value(argv.env, argv)].flat() : [value];
}

export async function loadFile(file: string, argv: Fields): Promise<unknown[]> {
  let exported = await exportsOf(file);
  // Twice for a module that was compiled to CommonJS, and then imported.
  for (let layer = 0; layer < 2 && isObject(exported) && 'default' in exported; layer++) exported = exported.default;
  return settle(exported, argv);
}
