import { join } from 'node:path';
import { Draft } from '../../core/engine';
import type { Blame } from '../../core/history';
import { formatFile } from '../../core/lines';
import { lineOf } from '../../core/source';
import { formatPath, isFunction, once, startsWith, type Fields, type Path } from '../../core/values';
import { pluginsOf } from '../../webpack/options';
import { inNodeModules, type Project } from '../../webpack/project';
import {
  allRules,
  allTaken,
  loadersOf,
  matchesIn,
  placeOfLoader,
  runningLoaders,
  type Facts,
  type FoundRule,
  type RunningLoader,
} from '../../webpack/rules';
import { isFromApply, type Effective } from '../compiler';
import { contextOf, modeOf } from '../inspect';
import type { Found } from './finding';
import { projectFiles } from './project-files';
import { loaderResolver } from './resolve-loader';
import { sampleFiles } from './samples';

/** The loaders that run on one kind of file, in running order. */
export interface Chain {
  /** The files, in words. */
  files: string;
  facts: Facts;
  loaders: RunningLoader[];
  /** The last rule that gives a module type. */
  typed: FoundRule | undefined;
}

export interface UsedLoader {
  loader: unknown;
  path: Path;
  rule: FoundRule;
}

/** What several checks need to know of a config. Each part is worked out once, when it is first needed. */
export class Survey {
  readonly config: Fields;
  readonly blame: Blame;
  readonly project: Project;
  readonly rules: FoundRule[];
  readonly loaders: UsedLoader[];
  readonly plugins: { plugin: unknown; path: Path }[];
  /** What has been found so far, and what could not be looked at. */
  readonly found: Found[] = [];
  readonly notes = new Set<string>();

  constructor(readonly subject: Effective) {
    const { config, blame, project } = subject;
    [this.config, this.blame, this.project] = [config, blame, project];
    for (const note of subject.notes) this.notes.add(note);
    // A plugin may have copied the user's rules, as Vue's does. A mistake is told of the first that has it.
    const rules = allRules(config.module, ['module']);
    const copies = new Set(rules.filter(({ path }) => this.isFromPlugin(path)));
    this.rules = [...rules.filter((rule) => !copies.has(rule)), ...copies];
    this.loaders = this.rules.flatMap((rule) =>
      loadersOf(rule.rule).map((found) => ({ loader: found.loader, path: placeOfLoader(rule.path, found), rule })),
    );
    this.plugins = pluginsOf(new Draft(config));
    this.resolveLoader = loaderResolver(config, project);
  }

  /** The mode that webpack-cli would build in. */
  get mode(): unknown {
    return modeOf(this.config) ?? 'production';
  }

  /** Advice in blocks for those who write them, and in plain words for the others. */
  advice(inScript: string, inPlainConfig: string): string {
    return this.blame.log.some((entry) => 'unconditional' in entry || entry.block === 'base')
      ? inScript
      : inPlainConfig;
  }

  /** Whether a plugin put the value there when it was applied. */
  isFromPlugin(path: Path): boolean {
    return this.config !== this.subject.given.config && isFromApply(this.blame.originOf(path));
  }

  /** Whether a package wrote the value, or handed it to a hook. */
  isFromPackage(path: Path): boolean {
    const writer = this.blame.originOf(path);
    const [first] = this.blame.log;
    const isHanded = first?.block === 'base' && (writer === first || lineOf(writer)?.through);
    return Boolean(isHanded) || isFromApply(writer) || inNodeModules(lineOf(writer)?.file ?? '');
  }

  /** Whether an error has been found in a rule itself, as opposed to the rules inside it. */
  hasError(rule: Path): boolean {
    return this.found.some(
      ({ severity, path }) =>
        severity === 'error' && startsWith(path, rule) && !/^(rules|oneOf)$/.test(String(path[rule.length])),
    );
  }

  readonly samples = once(() => sampleFiles(this.config));
  readonly projectFiles = once(() => projectFiles(this.project.dir, this.config).files);
  readonly resolveLoader: (request: string) => string | false | undefined;

  /** An error that one of the config's own conditions threw for a made-up file. */
  thrown: unknown;

  private chainFor(facts: Facts): Chain[] {
    try {
      const rules = allTaken(matchesIn(this.config.module, ['module'], facts, this.project.bundler));
      const loaders = runningLoaders(rules, facts).filter(({ dependsOn }) => dependsOn.length === 0);
      return [
        {
          files: `files such as ${formatFile(String(facts.resource))}`,
          facts,
          loaders,
          typed: rules.findLast(({ rule, dependsOn }) => rule.type && dependsOn.length === 0),
        },
      ];
    } catch (thrown) {
      this.thrown ??= thrown;
      return [];
    }
  }

  /** The chains of made-up files, as imported by a script and through `url()` in CSS, and then that of each rule alone. */
  readonly chains = once((): Chain[] => {
    const from =
      (issuer: string, dependency: string) =>
      (facts: Facts): Facts => ({
        ...facts,
        issuer: join(contextOf(this.config), 'src', issuer),
        dependency,
        issuerLayer: '',
        phase: '',
        'import attributes': undefined,
      });
    const assets = this.samples().filter(({ resource }) =>
      /\.(svg|png|jpe?g|gif|webp|woff2?|ttf)$/.test(String(resource)),
    );
    const requests = [...this.samples().map(from('index.js', 'esm')), ...assets.map(from('index.css', 'url'))];
    const alone = this.rules.map((found): Chain => {
      const listed = loadersOf(found.rule).filter(({ loader }) => !isFunction(loader));
      const loaders = listed.map((each) => ({
        loader: each.loader,
        path: placeOfLoader(found.path, each),
        enforce: undefined,
        dependsOn: [],
      }));
      return {
        files: `the files of ${formatPath(found.path)}`,
        facts: {},
        loaders: loaders.reverse(),
        typed: found.rule.type ? found : undefined,
      };
    });
    return [...requests.flatMap((facts) => this.chainFor(facts)), ...alone];
  });
}
