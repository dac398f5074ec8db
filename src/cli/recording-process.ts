// The process in which `webpkr diff` evaluates one environment.
import type { Flags } from './call';
import { loadConfigs } from './configs/load';
import { recordingsOf } from './recordings';
import { failure, outputOf } from './respond';

process.once('message', async ({ flags, mode }: { flags: Flags; mode: string | undefined }) => {
  const output = await loadConfigs(flags, mode)
    .then((configs) => outputOf(JSON.stringify(recordingsOf(configs)), flags))
    .catch(failure);
  process.send!(output, () => process.exit());
});
