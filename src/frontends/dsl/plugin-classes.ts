import { join } from 'node:path';
import type { Draft } from '../../core/engine';
import { toFile } from '../../core/lines';
import { withPluginClasses, type Selection } from '../../webpack/edits';
import type { Scope } from './scope';

/** The selection with the classes that its name means, for a script that requires or imports its plugins. */
export function withClasses(selection: Selection, config: Draft, { evaluation }: Scope): Selection {
  const { dir } = evaluation.project;
  const imported = (name: string): string => toFile(evaluation.loading.files.urlOf(name, join(dir, 'webpkr.js')));
  return withPluginClasses(selection, config, { dir, imported });
}
