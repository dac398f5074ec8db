import { isReserved, setKey, type Fields, type Spec } from '../values';
import { resultOf } from './application';
import type { Draft } from './draft';

/** Makes specs by key safe to apply to `place`: keys of data that look like commands move into `$merge`. */
export function keyed(place: Draft, specs: Fields): Spec {
  let reserved = false;
  for (const key in specs) reserved ||= isReserved(key);
  if (!reserved) return specs;
  // All keys move, so that they keep their order.
  const fields: Fields = {};
  for (const key of Object.keys(specs)) setKey(fields, key, resultOf(place.peek(key).read(), specs[key]));
  return { $merge: fields };
}
