// Puts a question to a new process: a tool's, or one of our own.
import { join } from 'node:path';
import { WebpkrError } from '../../core/source';
import { OWN_FOLDER } from '../../webpack/project';
import { supervise } from '../processes';
import { learnSecrets, masked } from '../secrets';
import { followProgress } from './progress';
import type { Output, Question } from './question';
import { askTool } from './tool/run-tool';

/** A config that was loaded in this process may have changed it since. */
const startingEnvironment = { ...process.env };

async function askOwnProcess(question: Question): Promise<Output> {
  const { 'node-env': nodeEnv, timeout } = question.flags;
  const { answer, reason, printed, progress } = await supervise<Output>(
    (channel) => {
      channel.post('question', question);
      return {
        command: [
          process.execPath,
          ...process.execArgv,
          join(OWN_FOLDER, 'debugger/cli/answering-process.start.js'),
          channel.folder,
        ],
        ...followProgress(channel, timeout),
        env: { ...startingEnvironment, ...(nodeEnv !== undefined && { NODE_ENV: nodeEnv }) },
      };
    },
    Number(timeout ?? Infinity),
  );
  const where = nodeEnv === undefined ? '' : ` in ${nodeEnv}`;
  if (!answer)
    throw new WebpkrError(
      `The config's process ${reason}${where}${progress ? ` (${progress})` : ''}.${printed.trim() && `\n\n${printed.trimEnd()}`}`,
    );
  learnSecrets(answer.secrets);
  return { ...answer, stderr: masked(printed) + answer.stderr };
}

/** Configs and the packages under them read NODE_ENV as they load, so each load needs a process of its own. */
export function askAfresh(question: Question, tool: readonly string[] | undefined): Promise<Output> {
  return tool ? askTool(tool, question) : askOwnProcess(question);
}
