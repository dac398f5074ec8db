import { keptOptions, nameOf, own, toList } from '../../../core/values';
import { isSecret, textOfCode } from '../../secrets';
import type { Check } from '../finding';
import { definitionsOf } from '../known-plugins';

/** Such keys are made to be seen. */
const PUBLIC = /public|publishable|anon|site_?key|dsn/i;

/** No app means to publish these, so they tell that the whole environment was taken. */
const OF_THE_MACHINE = /(^|[."])PATH("|$)/i;

export const secretInBundle: Check = {
  id: 'secret-in-bundle',
  *find(survey) {
    // A bundle for a server does not go to the public.
    if (toList(survey.config.target).some((each) => /node|electron-main/.test(String(each)))) return;
    const variables = survey.plugins
      .filter(({ plugin }) => nameOf(plugin) === 'EnvironmentPlugin')
      .flatMap(({ plugin, path }) =>
        toList(own(plugin, 'keys') ?? Object.keys(keptOptions(plugin))).map((key) => ({
          name: `process.env.${key}`,
          code: process.env[String(key)],
          path,
        })),
      );
    const all = [...definitionsOf(survey), ...variables].filter(
      ({ code, path }) => typeof code === 'string' && !survey.isFromPackage(path),
    );
    const whole = all.find(
      ({ name, code }) =>
        OF_THE_MACHINE.test(`${name} ${name.endsWith('env') ? code : ''}`.trim()) &&
        String(code).includes(JSON.stringify(process.env.PATH ?? 'PATH').slice(1, 9)),
    );
    const hint = 'Whoever loads the page can read it. Define only what may be public.';
    if (whole) {
      const path = whole.name.endsWith('env') || whole.path.length === 2 ? whole.path : whole.path.slice(0, -1);
      return yield {
        severity: 'warning',
        message: 'All of process.env is defined, so any variable of this machine can get into the bundle.',
        path,
        hint,
      };
    }
    const secrets = Object.entries(process.env).filter(([name, value]) => isSecret(name, value!) && !PUBLIC.test(name));
    for (const { name, code, path } of all) {
      const text = textOfCode(code as string);
      const isText = text !== code || path.length === 2;
      const from = secrets.find(([, value]) => text.includes(value!))?.[0];
      if (from || (isText && isSecret(name, text) && !PUBLIC.test(name)))
        yield {
          severity: 'warning',
          message: `${name} is defined as ${from ? `the secret ${from}` : 'a secret'}, which goes into the bundle.`,
          path,
          hint,
        };
    }
  },
};
