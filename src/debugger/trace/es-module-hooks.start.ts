// Node's module hooks, which may run in a thread of their own.
import type { LoadFnOutput, LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { andThen } from '../../core/values';
import { rewrite } from './rewrite';
import { shouldTrace } from './scope';

let port: MessagePort;
/** Far above the numbers that the main thread gives its files. */
let count = 2 ** 20;

export function initialize(given: MessagePort): void {
  port = given;
}

function traced(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const { format, source } = loaded;
  if (!url.startsWith('file:') || !format?.startsWith('module') || !source) return loaded;
  const [file, code] = [fileURLToPath(url), typeof source === 'string' ? source : new TextDecoder().decode(source)];
  if (!shouldTrace(file, code)) return loaded;
  const result = rewrite(code, file, count++, format);
  port.postMessage(result?.traced ?? file);
  if (!result) return loaded;
  return { ...loaded, format: result.format, source: result.code };
}

export const load: LoadHook = (url, context, nextLoad) =>
  andThen(nextLoad(url, context), (loaded) => traced(url, loaded));
