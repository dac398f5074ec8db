// One real build, in a process of its own. It may write only into the output folder, and all of that is in the journal.
import { existsSync, readdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { dig, isPlain, messageOf } from '../../core/values';
import { inNodeModules } from '../../webpack/project';
import { allowWrites, runCompiler, withSpecs, type Subject } from '../compiler';
import { withDefaults } from '../inspect';
import { isInside, Journal } from './journal';

export interface Built {
  /** The first one, if it has any. */
  error: string | undefined;
  /** Whether the output folder holds the project, or anything that the build has read. */
  holdsSources: boolean;
  /** The bundler's own time. */
  seconds: number;
}

/** The real path of something that may not be there yet. */
function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPath(dirname(path)), basename(path));
}

export function outputFolderOf({ config, project }: Subject): string {
  const path = dig(withDefaults(config, project) ?? config, ['output', 'path']);
  return realPath(typeof path === 'string' ? path : join(process.cwd(), 'dist'));
}

function allowOutput(folder: string): void {
  const journal = new Journal(process.cwd());
  allowWrites((given, deed) => {
    const path = realPath(given);
    if (deed === 'mkdir' && existsSync(path)) return true;
    const isOurs = isInside(path, journal.folder) || isInside(journal.folder, path);
    const isCache = inNodeModules(relative(folder, path));
    if (isOurs || !(isInside(path, folder) ? !isCache : deed === 'mkdir' && isInside(folder, path))) return false;
    // A link may be replaced itself, or be written through.
    for (const each of new Set([path, join(realPath(dirname(given)), basename(given))])) journal.note(each);
    return true;
  });
}

export async function buildTrial(subject: Subject, folder: string): Promise<Built> {
  allowOutput(folder);
  let holdsSources = isInside(realpathSync(process.cwd()), folder);
  let cleans = false;
  const start = Date.now();
  const built = (error: string | undefined): Built => ({ error, holdsSources, seconds: (Date.now() - start) / 1000 });
  try {
    const errors = await runCompiler(withSpecs(subject, [{ output: { path: { $set: folder } } }]), {
      emits: true,
      adjust({ output }) {
        cleans = output.clean === true || (isPlain(output.clean) && !output.clean.keep && !output.clean.dry);
        output.clean = false;
      },
      // What an earlier build has left could make a test pass, so `clean` is honoured where it takes no sources.
      prepare: (compiler) =>
        compiler.hooks.emit.tap({ name: 'webpkr', stage: -Infinity }, ({ fileDependencies }) => {
          holdsSources ||= [...fileDependencies].some(
            (file) => isInside(file, folder) && statSync(file, { throwIfNoEntry: false })?.isFile(),
          );
          const stale = cleans && !holdsSources && existsSync(folder) ? readdirSync(folder) : [];
          for (const name of stale) rmSync(join(folder, name), { recursive: true, force: true });
        }),
      read: (compilation) =>
        [compilation, ...compilation.children].flatMap(({ errors: all }) => [...all].map(messageOf)),
    });
    return built(errors[0]);
  } catch (thrown) {
    return built(messageOf(thrown));
  }
}
