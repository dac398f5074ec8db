import { installedWebpack } from '../../../webpack/project';
import { devServerProblems, failsSchema, schemaProblems } from '../../../webpack/schema';
import type { Check } from '../finding';
import { cureForFault } from '../schema-fixes';
import type { Survey } from '../survey';

function whySkipped({ config, project }: Survey): string | undefined {
  if (project.bundler === 'rspack') return undefined;
  const version = installedWebpack(project)?.version;
  if (config.validate === false) return 'the config has validate: false';
  if (!version) return 'webpack is not installed as a package of its own';
  return parseInt(version, 10) < 5 ? `the project has webpack ${version}, and this needs webpack 5` : undefined;
}

export const schema: Check = {
  id: 'schema',
  summary: "An option does not match the schema of the project's webpack or webpack-dev-server.",
  rewords: true,
  find(survey) {
    const { config, blame, project } = survey.subject.given;
    const reason = whySkipped(survey);
    if (reason) survey.notes.add(`webpack's schema was skipped: ${reason}.`);
    const problems = failsSchema(config, project) ? schemaProblems(config, blame.log, project) : [];
    // Its options are to suit the version that old-package names.
    const isServerOld = survey.found.some(({ key }) => key === 'webpack-dev-server');
    return [...problems, ...(isServerOld ? [] : devServerProblems(config, blame.log, project))].map(
      ({ fault, ...problem }) => ({
        severity: problem.path[0] === 'devServer' ? 'error' : survey.severityOfInvalid,
        ...problem,
        ...(survey.config === config && cureForFault(config, problem.path, fault)),
      }),
    );
  },
};
