// Whether a fix is safe follows from its finding. No trial can make it so, since a build that passes may still differ.
import { isInstalled, packageIn } from '../../webpack/project';
import type { Check, Found } from './finding';
import type { Survey } from './survey';

/** Why the fix of a finding is unsafe, as a sentence. Nothing if it is safe. */
export function whyUnsafe(found: Found, check: Check | undefined, survey: Survey): string | undefined {
  const { unsafe, install = [], severity, path } = found;
  if (unsafe) return unsafe;
  if (!check?.rewords) return 'It changes what the build does.';
  const isOfBuild = path.length > 0 && path[0] !== 'devServer';
  if (isOfBuild && survey.severityOfInvalid === 'warning')
    return 'Nothing validates this config, so the bundler may ignore this value today, and will then read it.';
  const missing = install.map(packageIn).filter((name) => !isInstalled(name, [survey.project.dir]));
  return severity === 'warning' && missing.length > 0
    ? `The build will fail until you install ${missing.join(' and ')}.`
    : undefined;
}
