// What counts as a secret, and how secrets are masked in every output.
export {
  learnFromEnvironment,
  learnFromLog,
  learnFromValues,
  learnSecrets,
  masked,
  maskedJson,
  maskedText,
  showSecrets,
  withSecretsOf,
} from './find';
export { LIKELY, nameInside, NOTHING, readName, SURELY, type Name } from './names';
export { secretsOf, textOfCode } from './recognize';
export { looksGenerated } from './values';
