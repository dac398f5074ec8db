import { dig, lineOf, messageOf, readStack, show } from '../../engine';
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

/** These checks call the config's own conditions, which may not be ready for made-up files. */
function withSamples(subject: Subject): Finding[] {
  try {
    const samples = sampleFiles(subject.config);
    return [...repeatedLoaders(subject, samples), ...hiddenBranches(subject, samples)];
  } catch (thrown) {
    const message = `The rules could not be tried on sample files: ${messageOf(thrown)}`;
    return [
      {
        severity: 'warning',
        message,
        path: ['module', 'rules'],
        source: thrown instanceof Error ? readStack(thrown) : undefined,
      },
    ];
  }
}

/** Errors first, then warnings. */
export function check(subject: Subject): Finding[] {
  const errors = [...schemaErrors(subject), ...unresolvedLoaders(subject), ...conflictingLoaders(subject)];
  return [...errors, ...withSamples(subject), ...silentOverrides(subject), ...missingExtensions(subject)];
}
