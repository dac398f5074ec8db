import { copy, type Fields } from '../engine';
import { loadBundler, type Project } from '../webpack';

interface ConfigFunctions {
  getNormalizedWebpackOptions(config: Fields): Fields;
  applyWebpackOptionsDefaults(options: Fields): void;
}

/** The config with the bundler's defaults filled in, if the bundler is there and can make sense of it. */
export function withDefaults(config: Fields, project: Project): Fields | undefined {
  try {
    const functions = loadBundler(project).config as ConfigFunctions;
    // webpack-cli takes the mode from NODE_ENV when the config has none.
    const mode = config.mode ?? ['development', 'production', 'none'].find((each) => each === process.env.NODE_ENV);
    const options = functions.getNormalizedWebpackOptions({ ...copy(config), mode });
    functions.applyWebpackOptionsDefaults(options);
    return options;
  } catch {
    return undefined;
  }
}
