// A trial of `bisect` needs the functions and plugins of both sides, so its process loads both.
import Module from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inNodeModules, OWN_FOLDER } from '../../../webpack/project';
import { buildTrial, compare, outputFolderOf, type Built, type Candidate } from '../../bisect';
import { modeOf } from '../../inspect';
import { tracedFiles } from '../../trace';
import { UsageError } from '../call';
import type { Question, Trial } from '../question';
import { loadConfigs } from './load';
import { chosen, withChange, type Loaded } from './loaded';

export interface Plan {
  candidates: Candidate[];
  folder: string;
}

/** Lets the files that write configs run again. Plugins and loaders stay, so that both sides have the same classes. */
function forgetConfigs(): void {
  // webpack-cli can run only once on its parser of flags.
  const isCli = (file: string): boolean => /node_modules.(webpack-cli|commander)[\\/]/.test(file);
  for (const file of Object.keys(require.cache))
    if (tracedFiles.has(file) || isCli(file) || !(inNodeModules(file) || file.startsWith(OWN_FOLDER)))
      delete require.cache[file];
  Module.register(pathToFileURL(join(OWN_FOLDER, 'debugger/cli/configs/afresh-hooks.start.js')), {
    data: pathToFileURL(OWN_FOLDER).href,
  });
}

export async function loadSides({ flags }: Question, { sides, only }: Trial): Promise<Loaded[]> {
  const all = [];
  const environment = { ...process.env };
  for (const { name, mode, ...own } of only === undefined ? sides : [sides[only]!]) {
    if (all.length > 0) {
      forgetConfigs();
      for (const key of Object.keys(process.env)) if (!(key in environment)) delete process.env[key];
      Object.assign(process.env, environment);
    }
    const [loaded, ...others] = await loadConfigs({ ...flags, ...own }, flags.mode ?? mode);
    if (others.length > 0)
      throw new UsageError(
        `${name} has ${others.length + 1} configs, and bisect takes one.`,
        'Choose with --config-name.',
      );
    const taken = withChange({ ...loaded!, log: [...loaded!.log] }, 'NODE_ENV', {
      ...loaded!.config,
      mode: modeOf(loaded!.config) ?? 'production',
    });
    all.push(Object.assign(chosen([taken], undefined)[0]!, { nodeEnv: process.env.NODE_ENV }));
  }
  return all;
}

/** Without a choice of differences, this only lists them. NODE_ENV, which loaders read, stands before the last, the mode. */
export function runTrial([good, bad]: readonly Loaded[], { trial }: Question): Plan | Promise<Built> {
  const { chosen: set, folder, withFunctions } = trial!;
  if (!bad) return buildTrial(good!, folder);
  const { candidates, mix } = compare(good!, bad, withFunctions);
  const place =
    good!.nodeEnv === bad.nodeEnv ? Infinity : candidates.length - Number(candidates.at(-1)?.path === 'mode');
  const words = ({ nodeEnv }: Loaded): string => (nodeEnv === undefined ? '(not there)' : `'${nodeEnv}'`);
  const variable = { path: 'NODE_ENV', from: words(good!), to: words(bad), source: undefined };
  if (!set)
    return {
      candidates: place === Infinity ? candidates : candidates.toSpliced(place, 0, variable),
      folder: outputFolderOf(bad),
    };

  const { nodeEnv } = set.includes(place) ? bad : good!;
  if (nodeEnv === undefined) delete process.env.NODE_ENV;
  else process.env.NODE_ENV = nodeEnv;
  return buildTrial(mix(set.filter((index) => index !== place).map((index) => index - Number(index > place))), folder);
}
