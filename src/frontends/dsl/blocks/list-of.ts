import type { Kind } from '../../../webpack/edits';
import { itemOf } from '../../../webpack/options';
import { wrongClosure } from '../mistakes';
import type { Call } from '../scope';
import { optionIn, type Target } from './option';

/** The list that a singular block adds to: the one whose closure it stands in, or else the option `key`. */
export function listOf(call: Call, kind: Kind, key: string): Target {
  const { shape, path } = call.scope;
  const list = shape.merge === 'list' && itemOf(shape)?.role === kind ? { shape, path } : optionIn(call.scope, key);
  if (!list) throw wrongClosure(call, call.name);
  return list;
}
