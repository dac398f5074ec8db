// A loader that puts a given text, or nothing, in the place of each module. No file is read.
import type { LoaderContext } from 'webpack';

export function pitch(this: LoaderContext<{ codeOf(resource: string): string }>): string {
  return this.getOptions().codeOf(this.resource);
}
