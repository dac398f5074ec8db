// A fix is shown only once it has been tried: with its spec in the log, the finding is gone, and no error has come of it.
import { align } from '../../core/history';
import { andThen, containersIn, dig, equal, isPlain, own, toIndex, type Spec } from '../../core/values';
import { checkBuild, checkConfig, type Checked, type Finding } from '../check';
import { withoutPlugins, withPlugins, withSpecs, type Subject } from '../compiler';
import { patchFor, type Patch } from './patch';
import { Places } from './places';

export interface Fix {
  spec: Spec;
  /** Unset where the line is a package's, or the code does not spell the value out. */
  patch: Patch | undefined;
  fixed: Subject;
}

/** Each costs a build of the graph. */
const MOST_BUILDS = 10;

/** A finding's spec is for the config with the plugins' changes. This gives it for the config without them. */
function forGiven(spec: unknown, effective: unknown, given: unknown): Spec | undefined {
  if (equal(effective, given) || !isPlain(spec)) return spec as Spec;
  const partners = Array.isArray(effective) && Array.isArray(given) ? align(effective, given, equal) : undefined;
  const result: Spec = {};
  for (const [key, inner] of Object.entries(spec)) {
    const place = partners && toIndex(key) !== undefined ? partners.indexOf(Number(key)) : key;
    const part = key.startsWith('$') ? inner : forGiven(inner, own(effective, key), own(given, place));
    if (place === -1 || part === undefined || (partners && /^\$(splice|reorder)$/.test(key))) return undefined;
    result[place] = part;
  }
  return result;
}

function wording({ id, message }: Finding): string {
  return `${id} ${message.replace(/\[\d+\]/g, '')}`;
}

function isCured(finding: Finding, before: Checked, after: Checked): boolean {
  const count = ({ findings }: Checked): number => findings.filter((each) => wording(each) === wording(finding)).length;
  const isStillThere =
    finding.needsBuild && after.findings.some(({ id, key }) => id === finding.id && key === finding.key);
  const known = new Set(before.findings.flatMap((each) => [wording(each), each.needsBuild && each.id + each.key]));
  const values = [...containersIn(before.survey.config)].flatMap((holder) => Object.values(holder));
  const files = new Set(
    before.graph?.modules
      .filter((module) => !before.graph!.problems.some((each) => each.module === module))
      .map(({ name }) => name),
  );

  /** One fault hides the next: one that was there all along has not come of the fix. */
  function wasHidden(error: Finding): boolean {
    if (error.needsBuild)
      return (
        !after.graph?.problems.some(({ module, severity }) => severity === 'error' && files.has(module?.name ?? '')) &&
        Boolean(after.graph)
      );
    const isOfValue = /^(schema|invalid-options)$/.test(error.id) && !error.fix;
    return finding.severity === 'error' || finding.id === 'old-option'
      ? !isOfValue || values.some((value) => equal(value, dig(after.survey.config, error.path)))
      : false;
  }
  const fresh = after.findings.filter(
    (each) => each.severity === 'error' && !known.has(wording(each)) && !known.has(each.id + each.key),
  );
  return count(after) < count(before) && !isStillThere && fresh.every(wasHidden);
}

/** For each finding, its fixes that hold, the best first. */
export function triedFixes(checked: Checked): Map<Finding, Fix[]> | Promise<Map<Finding, Fix[]>> {
  const { subject } = checked.survey;
  const { given } = subject;
  const places = new Places(given);
  const wasApplied = subject.applied !== undefined || subject.refusal !== undefined || subject.notes.length === 0;

  function attempt(finding: Finding, offered: Spec): Fix[] | Promise<Fix[]> {
    const spec = forGiven(offered, subject.config, given.config);
    let fixed: Subject;
    try {
      fixed = withSpecs(given, [spec ?? {}]);
    } catch {
      return [];
    }
    const after = checkConfig(wasApplied ? withPlugins(fixed) : withoutPlugins(fixed), checked.ignored);
    return andThen(finding.needsBuild ? checkBuild(after) : after, () =>
      spec && isCured(finding, checked, after) ? [{ spec, fixed, patch: patchFor(places, spec, fixed) }] : [],
    );
  }

  const offers = checked.findings.flatMap((finding) =>
    [finding.fix, finding.fallback].flatMap((spec) => (spec ? [{ finding, spec }] : [])),
  );
  const untried = offers.filter(({ finding }) => finding.needsBuild).slice(MOST_BUILDS);
  if (untried.length > 0) checked.survey.notes.add(`Only the first ${MOST_BUILDS} fixes that need a build were tried.`);
  return offers
    .filter((offer) => !untried.includes(offer))
    .reduce<ReturnType<typeof triedFixes>>(
      (soFar, { finding, spec }) =>
        andThen(soFar, (all) =>
          andThen(attempt(finding, spec), (fixes) => all.set(finding, [...(all.get(finding) ?? []), ...fixes])),
        ),
      new Map(),
    );
}
