// Node's module hooks. Node never forgets an imported file, so from now on the project's go by another URL.
import type { ResolveHook } from 'node:module';

let ownFolder: string;

export function initialize(given: string): void {
  ownFolder = given;
}

export const resolve: ResolveHook = async (specifier, context, nextResolve) => {
  const resolved = await nextResolve(specifier, context);
  const { url } = resolved;
  const isProjects = url.startsWith('file:') && !url.includes('/node_modules/') && !url.startsWith(ownFolder);
  return isProjects && !url.endsWith('#afresh') ? { ...resolved, url: `${url}#afresh` } : resolved;
};
