import { globalNames } from '../frontends/dsl';

/** The globals of a script, for `languageOptions.globals` in ESLint's flat config. */
export const globals: Record<string, 'readonly'> = Object.fromEntries(globalNames().map((name) => [name, 'readonly']));
