import { formatFile } from '../../../core/lines';
import { dig, nest, under } from '../../../core/values';
import { packageDir } from '../../../webpack/project';
import { copyOf, decidingOptions, lineOfImport, shortestChains, type Copy, type Import } from '../../imports';
import { describeImport, type BuildCheck } from '../build';
import type { Found } from '../finding';
import type { Survey } from '../survey';

/** Packages that keep state of their own, so that two copies break an app. */
const SINGLE = [
  ...['react', 'react-dom', 'preact', 'vue', '@vue/runtime-core', 'svelte', 'solid-js', '@angular/core'],
  ...['react-router', 'vue-router', 'react-redux', 'pinia', 'mobx', 'styled-components', '@emotion/react', 'graphql'],
];

async function describe({ subject, project }: Survey, name: string, copies: [Copy, Import][]): Promise<Found> {
  const own = packageDir(name, [project.dir]);
  const [, odd] = copies.findLast(([{ dir }]) => dir !== own)!;
  const deciding = [];
  for (const [, each] of copies)
    deciding.push(...(await decidingOptions(subject.given, each, { kind: 'file', name: each.target!.name })));
  const cause = deciding.find(({ path }) => /^(alias|modules|symlinks)$/.test(String(path![1])));
  const majors = new Set(copies.map(([{ version }]) => version.split('.')[0]));
  const aliases = dig(subject.given.config, ['resolve', 'alias']);
  const canAlias = own && !cause && majors.size === 1 && !Array.isArray(aliases);
  const list = copies.map(
    ([{ version, dir }, each]) => `${version} at ${formatFile(dir)}, for ${describeImport(each)}`,
  );
  return {
    severity: 'warning',
    key: name,
    message: `${name} is in the build ${copies.length === 2 ? 'twice' : `${copies.length} times`}: ${list.join('; ')}.`,
    path: cause?.path ?? ['resolve', 'alias'],
    source: cause?.source ?? lineOfImport(odd),
    ...(canAlias
      ? { fix: nest(['resolve', 'alias'], { $merge: under(name, own) }) }
      : {
          choices: [
            `Install one version of ${name}, as npm dedupe may.`,
            `Give ${name} an alias to the copy that all are to use.`,
          ],
        }),
  };
}

export const duplicatePackage: BuildCheck = {
  id: 'duplicate-package',
  async find(survey, { graph }) {
    const inOutput = new Set(graph.modules.filter(({ chunks }) => chunks.length > 0).map(copyOf));
    const packages = new Map<string, Map<Copy, Import>>();
    for (const [module, first] of shortestChains(graph)) {
      const copy = copyOf(module);
      if (!copy?.version || !first || !inOutput.has(copy)) continue;
      const copies = packages.get(copy.name) ?? packages.set(copy.name, new Map()).get(copy.name)!;
      if (!copies.has(copy)) copies.set(copy, first);
    }
    const found = [];
    for (const [name, copies] of packages) {
      const hasTwin = ([copy]: [Copy, Import]): boolean =>
        [...copies.keys()].some((other) => other !== copy && (SINGLE.includes(name) || other.version === copy.version));
      const doubles = [...copies].filter(hasTwin);
      if (doubles.length > 0) found.push(await describe(survey, name, doubles));
    }
    return found;
  },
};
