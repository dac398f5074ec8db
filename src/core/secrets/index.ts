// What counts as a secret, and how secrets are masked in every output.
export { learnFromEnvironment, learnFromLog, learnSecrets, masked, maskedJson, showSecrets } from './find';
export { secretsOf, textOfCode } from './recognize';
export { looksGenerated } from './values';
