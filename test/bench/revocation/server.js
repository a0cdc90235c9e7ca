import { fork } from 'node:child_process';
import { once } from 'node:events';
import { usageOf } from './measure.js';

const SAMPLE_MS = 20;
const LONGEST_STEP_MS = 20 * 60_000;

/** Starts serving-process.js, and notes the peaks of its memory and of the processes that it starts to refresh. */
function startServer(folder, source) {
  const child = fork(new URL('serving-process.js', import.meta.url), [folder, JSON.stringify(source)]);
  const exited = once(child, 'exit');
  const peaks = { servingMemory: 0, refreshingMemory: 0, refreshingCpu: 0 };
  let refresher;
  child.on('message', (message) => {
    if (message.refresher) refresher = message.refresher;
    else child.emit('answer', message.answer);
  });

  const sampling = setInterval(() => {
    const [serving, refreshing] = [child.pid, refresher].map(usageOf);
    peaks.servingMemory = Math.max(peaks.servingMemory, serving?.memory ?? 0);
    peaks.refreshingMemory = Math.max(peaks.refreshingMemory, refreshing?.memory ?? 0);
    peaks.refreshingCpu = Math.max(peaks.refreshingCpu, refreshing?.cpu ?? 0);
  }, SAMPLE_MS);

  return {
    peaks,
    async ask(...command) {
      child.send(command);
      const [answer] = await Promise.race([
        once(child, 'answer', { signal: AbortSignal.timeout(LONGEST_STEP_MS) }),
        exited.then(() => Promise.reject(new Error(`the serving process ended during ${command[0]}`))),
      ]);
      return answer;
    },
    async stop() {
      clearInterval(sampling);
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}

export async function withServer(folder, source, use) {
  const server = startServer(folder, source);
  try {
    return await use(server);
  } finally {
    await server.stop();
  }
}
