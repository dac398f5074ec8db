import type { Reducer } from '../../core/engine';
import { NONE } from '../../core/log';
import type { Path } from '../../core/values';
import { constructPlugins, specForOption } from '../../webpack/options';
import { cacheOptions, noteAsRequired, SCRIPT_FILES } from '../loading';
import type { Request } from './request';
import { running, type Evaluation } from './scope';

// Rspack's options are not in webpack's schema, and all of these merge as any data does.
const FREE_FORM = { rest: 1 };

/** The library's own last steps. Like every other change, they are entries. */
export function finish(reducer: Reducer, { site, options, argv }: Request, evaluation: Evaluation): void {
  const { draft } = reducer;
  const { context, situation, loading, isHook } = evaluation;
  // A hook that has done nothing leaves the config as it is.
  const loaded = isHook && reducer.log.length === 1 ? [] : loading.loaded;
  const add = (block: string, path: Path, value: unknown): void =>
    reducer.add({
      block,
      spec: specForOption(FREE_FORM, draft, path, value, 'add'),
      priority: ['last'],
      via: NONE,
      site,
    });

  if (situation.setsMode) add('--env', ['mode'], situation.mode);
  if (options.buildDir !== undefined && draft.peek('output').peek('path').isMissing)
    add('buildDir', ['output', 'path'], context.buildDir);
  if (loaded.some(({ files, others }) => files.size + others.size > 0)) {
    const cache = cacheOptions(draft.peek('cache'), argv, loaded, context.projectDir);
    if (cache) add(SCRIPT_FILES, ['cache'], cache);
    // An outer script takes the files over, and may have a cache for them.
    else if (!running.evaluation) noteAsRequired(loaded);
  }
  constructPlugins(reducer);
}
