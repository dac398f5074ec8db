import { learnSecrets, looksGenerated, mayBeInConfig, secretsOf, textOfCode } from '../../../core/secrets';
import { keptOptions, nameOf, own, toList } from '../../../core/values';
import { TextSet } from '../../../core/wording';
import { dotenvVariables } from '../dotenv';
import type { Check } from '../finding';
import { definitionsOf } from '../known-plugins';

/** Such keys are meant to be public, or are not credentials. */
const PUBLIC_NAME =
  /public|publishable|anon|site_?key|dsn|captcha|firebase|maps|search_?(only_?)?(api_?)?key|client_?(token|key)|(cache|storage|build|version)_?key/i;
/** The keys that Google, Stripe, Mapbox and PostHog give out for browsers. */
const PUBLIC_VALUE = /^(AIza|pk[_.]|phc_)/;

/** No app publishes these on purpose, so they show that the whole environment was taken. */
const OF_THE_MACHINE = /(^|[."])PATH("|$)/i;

/** Masking errs on the side of hiding. A warning needs more than that. */
function credentialsOf(name: string, text: string): string[] {
  if (PUBLIC_NAME.test(name)) return [];
  return secretsOf(name, text)
    .filter((each) => each.isSure && !PUBLIC_NAME.test(each.name) && !PUBLIC_VALUE.test(each.secret))
    .map(({ secret }) => secret);
}

/** Gives a way to ask which variable's secret a text holds. A password such as `postgres` may be in any text by chance. */
function secretVariables(): (text: string) => string | undefined {
  const [whole, anywhere] = [new Map<string, string>(), new TextSet()];
  for (const [name, value = ''] of Object.entries(process.env)) {
    for (const secret of credentialsOf(name, value)) {
      if (mayBeInConfig(name, value)) whole.set(value, name);
      if (looksGenerated(secret)) anywhere.add(secret, name);
    }
  }
  return (text) => whole.get(text) ?? anywhere.occurrencesIn(text)[0]?.name;
}

export const secretInBundle: Check = {
  id: 'secret-in-bundle',
  summary: 'A definition holds a secret, or all of process.env.',
  *find(survey) {
    // A bundle for a server does not go to the public.
    const hosts = toList(survey.config.target ?? 'web').filter((each) => !/^es\d/.test(String(each)));
    if (hosts.length > 0 && hosts.every((each) => /node|electron[\d.]*-main/.test(String(each)))) return;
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
    const variableIn = secretVariables();
    for (const { name, value, source } of dotenvVariables(survey)) {
      const secrets = credentialsOf(name, value);
      // The finding shows the line of the file.
      learnSecrets(secrets.map((secret) => [secret, name]));
      if (secrets.length > 0 || (!PUBLIC_NAME.test(name) && variableIn(value)))
        yield {
          severity: 'warning',
          key: name,
          message: `dotenv defines ${name}, a secret, which goes into the bundle wherever the code uses it.`,
          path: ['dotenv'],
          ...(source && { source, also: ['read by', ['dotenv']] as const }),
          hint,
        };
    }
    for (const { name, code, path } of all) {
      const text = textOfCode(code as string);
      const isText = text !== code || path.length === 2;
      const from = variableIn(text);
      // A name does not make code a secret, but the code may hold one, as an object in JSON does.
      if (from || (!PUBLIC_NAME.test(name) && credentialsOf(isText ? name : '', text).length > 0))
        yield {
          severity: 'warning',
          message: `${name} is defined as ${from ? `the secret ${from}` : 'a secret'}, which goes into the bundle wherever the code uses it.`,
          path,
          hint,
        };
    }
  },
};
