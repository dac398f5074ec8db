import { isAbsolute, join, resolve } from 'node:path';
import { formatFile, formatPath, isPlain, lineOf, own, toList, type Fields } from '../../engine';
import { allRules, isInstalled, loaderName, loadersOf, packageOf, requestOf, type Facts } from '../../webpack';
import { which } from '../which';
import { contextOf, type Finding, type Subject } from './finding';

function resolves(request: string, config: Fields): boolean {
  const context = contextOf(config);
  const {
    alias,
    modules = [],
    extensions = [],
    plugins,
  } = isPlain(config.resolveLoader) ? config.resolveLoader : ({} as Fields);
  // Only a build can tell what these lead to.
  if (
    request.startsWith('builtin:') ||
    plugins ||
    Array.isArray(alias) ||
    own(alias, packageOf(request) ?? request) ||
    own(alias, `${request}$`)
  )
    return true;
  const inFolders = toList(modules).map((folder) =>
    isAbsolute(String(folder)) ? join(String(folder), request) : resolve(context, String(folder), request),
  );
  return [request, ...inFolders].some((candidate) =>
    ['', ...toList(extensions)].some((extension) => isInstalled(candidate + String(extension), [context])),
  );
}

export function unresolvedLoaders({ config, blame }: Subject): Finding[] {
  const verdicts = new Map<string, boolean>();
  return allRules(config.module, ['module']).flatMap(({ rule, path: rulePath }) =>
    loadersOf(rule).flatMap((found): Finding[] => {
      const request = requestOf(found.loader);
      if (!request || verdicts.has(request) || verdicts.set(request, resolves(request, config)).get(request)) return [];
      const path = [...rulePath, ...(found.path.length > 0 ? found.path : ['loader'])];
      const name = packageOf(request);
      const message = `The loader ${request} at ${formatPath(path)} does not resolve from ${formatFile(contextOf(config))}.`;
      return [
        {
          severity: 'error',
          message,
          path,
          source: lineOf(blame.writerOf(path)),
          hint: name && `Run: npm install --save-dev ${name}`,
        },
      ];
    }),
  );
}

/** The schema allows these, and webpack refuses them when it compiles the rules. */
export function conflictingLoaders({ config, blame }: Subject): Finding[] {
  return allRules(config.module, ['module']).flatMap(({ rule, path: rulePath }): Finding[] => {
    const key = rule.use && rule.loader ? 'loader' : rule.options && !rule.loader ? 'options' : undefined;
    if (!key) return [];
    const path = [...rulePath, key];
    const message = `${formatPath(path)} stands ${key === 'loader' ? 'beside use' : 'without loader'}, which webpack refuses.`;
    return [
      {
        severity: 'error',
        message,
        path,
        source: lineOf(blame.writerOf(path)),
        hint: "Write: use('name', { ...options })",
      },
    ];
  });
}

export function repeatedLoaders({ config, blame }: Subject, samples: readonly Facts[]): Finding[] {
  const findings = new Map<string, Finding>();
  for (const facts of samples) {
    const loaders = which(config, facts).loaders.filter(({ dependsOn }) => dependsOn.length === 0);
    const first = new Map<string, (typeof loaders)[number]>();
    // In the order of the config, so that the second is the one to be named.
    for (const each of loaders.toReversed()) {
      const request = requestOf(each.loader) ?? '';
      const installed = request.includes('node_modules') && /loader$/.test(loaderName(each.loader));
      const name = installed ? loaderName(each.loader) : request;
      const earlier = first.get(name) ?? void first.set(name, each);
      const pair = `${earlier?.path} ${each.path}`;
      // A mistake in a loop can be made thousands of times.
      if (!earlier || findings.has(pair) || findings.size === 20) continue;
      findings.set(pair, {
        severity: 'warning',
        message: `${name} runs twice on files such as ${formatFile(String(facts.resource))}: ${formatPath(earlier.path)} and ${formatPath(each.path)}.`,
        path: each.path,
        source: lineOf(blame.writerOf(each.path)),
        also: [['and at', lineOf(blame.writerOf(earlier.path))]],
        hint: 'To change the options of a loader that is there, use edit({ loader }, ...).',
      });
    }
  }
  return [...findings.values()];
}
