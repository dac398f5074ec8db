import { formatFile } from '../../../core/lines';
import type { Problem } from '../../imports';
import { andMore, byCause, gistOf, NOT_AT_FAULT, severityOf, shortened, type BuildCheck } from '../build';

/** Whatever the bundler has reported, and no other finding has explained. */
export const buildProblem: BuildCheck = {
  id: 'build-problem',
  find(survey, build) {
    const rest = build.claim((problem) => ({ key: gistOf(problem) }));
    const isTold = ({ message }: Problem): boolean => {
      const known = survey.found.find(({ subject }) => subject && message.includes(`'${subject}'`));
      // The build has shown that what was a warning is an error.
      if (known) build.confirmed.add(known.subject!);
      return known !== undefined;
    };
    return byCause(rest.filter(({ problem }) => !isTold(problem))).map((group) => {
      const { key, problem } = group[0]!;
      const { module, position } = problem;
      const [first, ...more] = shortened(problem.message).split('\n');
      const line = position && module?.loaders.length === 0 ? `:${position.line}` : '';
      const isInCode = module && position && !module.imports.some(({ target }) => !target);
      return {
        severity: severityOf(group),
        key,
        message: `${module ? `${formatFile(module.name)}${line}: ` : ''}${first!.replace(/(?<![.:])$/, '.')}${andMore(group.length, 'place')}${isInCode ? ` ${NOT_AT_FAULT}` : ''}`,
        path: [],
        source: undefined,
        hint: more.join('\n').trimEnd() || undefined,
      };
    });
  },
};
