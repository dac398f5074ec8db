// What a name says about its value.

export const NOTHING = 0;
/** `key`, `auth`, `tokens`, `TOKEN_HEADER`: it is a secret if the value looks like one. */
const MAYBE = 1;
/** `PASSWORD_FOR_BACKUPS`: the name has a word for a secret, though not at its end. */
export const LIKELY = 2;
/** `password`, `apiKeys`, `NPM_TOKEN`. */
export const SURELY = 3;

export interface Name {
  text: string;
  /** In lower case. */
  words: string[];
  says: number;
}

const KINDS_OF_KEY = 'api|access|private|secret|auth|encryption|signing|master|license|deploy|account|ssh';
const SECRET_WORD = new RegExp(
  `(token|(secret|passw(or)?d|passphrase|credential)s?|pwd)$|(${KINDS_OF_KEY})(key|token)s?$|^((db|sql|mysql|redis|smtp|mail|ftp|user|admin|root)?(pass|pw)|creds|authorization)$`,
);
const KIND_OF_KEY = new RegExp(`^(${KINDS_OF_KEY})$`);
const DOUBTFUL_WORD = /^(keys?|tokens|auth|dsn|cookies?|session|sig|signature|salt|jwt|bearer|pat|pfx|webhook)$/;
/** After a secret's name, these only say which of several it is. */
const WHICH_ONE = /^(prod(uction)?|stag(e|ing)|dev(elopment)?|test|local|live|ci|qa|old|new|base)$/;
/** A name that ends so tells where a secret is, or of what kind. */
const ABOUT_A_SECRET = new RegExp(
  '^(file|filename|path|dir|sock|name|type|length|loader|plugin|url|uri|endpoint|route|page|host|domain|region|id|key|' +
    'header|field|param|cookie|prefix|label|text|title|message|hint|pattern|regex|policy|mode|provider|scope|issuer|' +
    'audience|algorithm|expiry|ttl|timeout|version|symbol|address)s?$',
);

/** The keys in these options are names of modules and chunks, which say nothing about secrets. */
export const KEYED_BY_MODULE = /^(entry|alias|fallback|externals|cacheGroups)$/;

export function wordsOf(text: string): string[] {
  return text.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)?.map((word) => word.toLowerCase()) ?? [];
}

export function readName(text: string): Name {
  const words = wordsOf(text);
  const isSecretWord = (word: string, index: number): boolean =>
    SECRET_WORD.test(word) || (/^(key|token)s?$/.test(word) && KIND_OF_KEY.test(words[index - 1] ?? ''));
  const last = words.findLastIndex(isSecretWord);
  if (last < 0) return { text, words, says: words.some((word) => DOUBTFUL_WORD.test(word)) ? MAYBE : NOTHING };
  return {
    text,
    words,
    says: words.slice(last + 1).every((word) => WHICH_ONE.test(word))
      ? SURELY
      : ABOUT_A_SECRET.test(words.at(-1)!)
        ? MAYBE
        : LIKELY,
  };
}

/** The name that counts for a field of an object. All that `credentials` or `apiKeys` holds is secret too. */
export function nameInside(holder: Name, key: string): Name {
  const own = readName(key);
  const last = holder.words.at(-1) ?? '';
  if (own.says >= LIKELY || holder.says === NOTHING) return own;
  const holdsSecrets = holder.says === SURELY && /s$|^credential$/.test(last);
  if (holdsSecrets && !ABOUT_A_SECRET.test(own.words.at(-1) ?? '')) return { ...own, text: holder.text, says: LIKELY };
  return own.says === NOTHING ? { ...own, text: holder.text, says: MAYBE } : own;
}
