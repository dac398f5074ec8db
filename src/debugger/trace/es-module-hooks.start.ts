// Node's module hooks, which run in a thread of their own.
import type { LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { rewrite } from './rewrite';
import { shouldTrace } from './scope';

let port: MessagePort;
/** Far above the numbers that the main thread gives its files. */
let count = 2 ** 20;

export function initialize(given: MessagePort): void {
  port = given;
}

export const load: LoadHook = async (url, context, nextLoad) => {
  const loaded = await nextLoad(url, context);
  const { format, source } = loaded;
  if (!url.startsWith('file:') || !format?.startsWith('module') || !source) return loaded;
  const [file, code] = [fileURLToPath(url), typeof source === 'string' ? source : new TextDecoder().decode(source)];
  if (!shouldTrace(file, code)) return loaded;
  const result = rewrite(code, file, count++, format);
  port.postMessage(result?.traced ?? file);
  if (!result) return loaded;
  return { ...loaded, format: result.format, source: result.code };
};
