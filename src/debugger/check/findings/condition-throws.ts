import { readStack } from '../../../core/lines';
import { messageOf, NotInLog } from '../../../core/values';
import type { Check } from '../finding';

export const conditionThrows: Check = {
  id: 'condition-throws',
  summary: 'A function in a rule throws for a sample file.',
  *find({ thrown, notes }) {
    if (thrown === undefined) return;
    const message = `The rules could not be tried on sample files: ${messageOf(thrown)}`;
    if (thrown instanceof NotInLog) notes.add(message);
    else
      yield {
        severity: 'warning',
        message,
        path: ['module', 'rules'],
        source: thrown instanceof Error ? readStack(thrown) : undefined,
      };
  },
};
