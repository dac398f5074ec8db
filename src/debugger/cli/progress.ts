import type { Channel, Program } from '../processes';

/** How long a build may go on without starting or finishing a module, unless --timeout says otherwise. */
const MOST_SECONDS_STILL = 120;

/** Shows what a build in another process is doing, and ends one that has come to a standstill. */
export function followProgress(
  channel: Channel,
  timeout: string | undefined,
  label?: string,
): Required<Pick<Program, 'watch' | 'status'>> {
  let [last, since] = [channel.read<string>('progress'), Date.now()];
  return {
    status: () => [label, last].filter(Boolean).join(': ') || undefined,
    watch() {
      const now = channel.read<string>('progress');
      if (now !== last) [last, since] = [now, Date.now()];
      const isStill = last !== undefined && timeout === undefined && Date.now() - since > MOST_SECONDS_STILL * 1000;
      return isStill ? `made no progress for ${MOST_SECONDS_STILL} s, which is the limit without --timeout` : undefined;
    },
  };
}
