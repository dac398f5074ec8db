// The process in which `webpkr diff` evaluates one environment.
import { portraitOf, type Portrait } from '../inspect';
import { UsageError, type Flags } from './call';
import { loadConfigs } from './load';
import { describeFailure } from './main';

export type Reply = { portraits: [name: string, Portrait][] } | { error: string; usage: boolean };

async function answer({ flags, mode }: { flags: Flags; mode: string | undefined }): Promise<Reply> {
  try {
    const all = await loadConfigs(flags, mode);
    return { portraits: all.map(({ name, blame }) => [name, portraitOf(blame, { withFields: true })]) };
  } catch (thrown) {
    return { error: describeFailure(thrown), usage: thrown instanceof UsageError };
  }
}

process.once('message', (request: Parameters<typeof answer>[0]) => {
  void answer(request).then((reply) => process.send!(reply, () => process.exit()));
});
