import { dig, lineOf, show } from '../../engine';
import { devServerProblems, failsSchema, schemaProblems } from '../../webpack';
import type { Finding, Subject } from './finding';
import { hiddenBranches } from './hidden-branches';
import { conflictingLoaders, repeatedLoaders, unresolvedLoaders } from './loaders';
import { silentOverrides } from './overrides';
import { sampleFiles } from './samples';

function schemaErrors({ config, blame, project }: Subject): Finding[] {
  const problems = failsSchema(config, project) ? schemaProblems(config, blame.log, project) : [];
  return [...problems, ...devServerProblems(config, blame.log, project)].map((problem) => ({
    severity: 'error',
    ...problem,
  }));
}

function missingExtensions({ config, blame }: Subject): Finding[] {
  const path = ['resolve', 'extensions'];
  const extensions = dig(config, path);
  if (!Array.isArray(extensions) || extensions.includes('.js') || extensions.includes('...')) return [];
  const message = `resolve.extensions is ${show(extensions)}, without '.js' or '...', so most packages cannot find their own files.`;
  return [
    {
      severity: 'warning',
      message,
      path,
      source: lineOf(blame.writerOf(path)),
      hint: "Add webpack's defaults: extensions('...')",
    },
  ];
}

/** Errors first, then warnings. */
export function check(subject: Subject): Finding[] {
  const errors = [...schemaErrors(subject), ...unresolvedLoaders(subject), ...conflictingLoaders(subject)];
  const samples = sampleFiles(subject.config);
  return [
    ...errors,
    ...repeatedLoaders(subject, samples),
    ...hiddenBranches(subject, samples),
    ...silentOverrides(subject),
    ...missingExtensions(subject),
  ];
}
