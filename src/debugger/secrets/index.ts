// What counts as a secret, and the way by which every output is rid of them.
export {
  isSecret,
  learnFromEnvironment,
  learnFromLog,
  learnSecrets,
  masked,
  maskedJson,
  showSecrets,
  textOfCode,
} from './find';
