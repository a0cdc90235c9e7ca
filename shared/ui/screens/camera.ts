import type { Question } from '../card.js';
import { actions, button, column } from '../components.js';
import { h } from '../dom.js';
import type { Picked, Problem } from '../sources.js';

const FRAME_MILLISECONDS = 150;

export const camera: Question<Picked> = (answer) => ({
  step: 0,
  draw({ t, title, signal }) {
    const video = h('video', { muted: true, playsInline: true, autoplay: true, ariaHidden: 'true' });
    const hint = h('p.muted', { role: 'status' }, t.camera.hint);
    const hints: Partial<Record<Problem, string>> = { otherCode: t.camera.otherCode, chunk: t.camera.nextChunk };
    const onProblem = (problem: Problem) => {
      const text = hints[problem] ?? t.problems[problem];
      if (hint.textContent !== text) hint.textContent = text;
    };
    void scan(video, signal, onProblem).then((picked) => signal.aborted || answer(picked));
    const back = button('secondary', () => answer(undefined), t.back);
    return [column(title(t.camera.title), hint, h('div.viewfinder', null, video), actions(back))];
  },
});

async function scan(
  video: HTMLVideoElement,
  signal: AbortSignal,
  onProblem: (problem: Problem) => void,
): Promise<Picked> {
  let stream: MediaStream;
  try {
    // A certificate's code is dense, so ask for many pixels.
    stream = await navigator.mediaDevices.getUserMedia({
      video: { facingMode: 'environment', width: { ideal: 1920 } },
    });
  } catch (error) {
    return (error as Error).name === 'NotAllowedError' ? 'cameraRefused' : 'noCamera';
  }
  const switchOff = () => {
    for (const track of stream.getTracks()) track.stop();
  };
  signal.addEventListener('abort', switchOff);
  video.srcObject = stream;

  try {
    const { readFrame } = await import('../read-frame.js');
    const chunks = new Set<string>();
    while (!signal.aborted && stream.active) {
      const { certificates, problem } = await readFrame(video, chunks);
      if (certificates.length) return certificates;
      if (problem) onProblem(problem);
      await new Promise((resolve) => setTimeout(resolve, FRAME_MILLISECONDS));
    }
    return 'noCamera';
  } catch {
    return 'noReader';
  } finally {
    switchOff();
  }
}
