import type { Reducer } from '../../core/engine';
import { NONE } from '../../core/log';
import type { Site } from '../../core/source';
import type { Path } from '../../core/values';
import { constructPlugins, specForOption } from '../../webpack/options';

export interface Finishing {
  /** The line that called `webpkr()`. */
  site: Site;
  /** The `buildDir` option, if it was passed. */
  outputPath: string | undefined;
  scriptFiles: readonly string[];
}

// Rspack's options are not in webpack's schema, and both of these merge as any data does.
const FREE_FORM = { rest: 1 };

/** Where each kind of lasting cache lists the files that it depends on. */
const BUILD_DEPENDENCIES: Record<string, Path> = {
  filesystem: ['cache', 'buildDependencies', 'webpkr'],
  persistent: ['cache', 'buildDependencies'],
};

/** The library's own last steps. Like every other change, they are entries. */
export function finish(reducer: Reducer, { site, outputPath, scriptFiles }: Finishing): void {
  const { draft } = reducer;
  const add = (block: string, path: Path, value: unknown): void =>
    reducer.add({
      block,
      spec: specForOption(FREE_FORM, draft, path, value, 'add'),
      priority: ['last'],
      via: NONE,
      site,
    });

  if (outputPath !== undefined && draft.peek('output').peek('path').isMissing)
    add('buildDir', ['output', 'path'], outputPath);

  // Script files leave Node's module cache after each evaluation, so webpack would not find them by itself.
  const type = draft.peek('cache').peek('type').read();
  if (scriptFiles.length > 0 && typeof type === 'string' && Object.hasOwn(BUILD_DEPENDENCIES, type)) {
    add('script files', BUILD_DEPENDENCIES[type]!, scriptFiles);
  }
  constructPlugins(reducer);
}
