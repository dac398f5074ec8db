// Node's module hooks, for a config that imports a retired package.
import type { ResolveHook } from 'node:module';

let packages: string[] = [];

export function initialize(given: string[]): void {
  packages = given;
}

export const resolve: ResolveHook = (specifier, context, nextResolve) =>
  packages.includes(specifier)
    ? { url: `data:text/javascript,export default globalThis.__webpkrStandIn('${specifier}')`, shortCircuit: true }
    : nextResolve(specifier, context);
