// What counts as a secret, and how secrets are masked in every output.
export {
  learnFromEnvironment,
  learnFromLog,
  learnFromValues,
  learnSecrets,
  masked,
  maskedJson,
  maskedText,
  markAsRead,
  mayBeInConfig,
  showSecrets,
  withSecretsOf,
} from './find';
export { KEYED_BY_MODULE, LIKELY, nameInside, NOTHING, readName, SURELY, type Name } from './names';
export { secretsOf, textOfCode, USER_IN_URL } from './recognize';
export { looksGenerated } from './values';
