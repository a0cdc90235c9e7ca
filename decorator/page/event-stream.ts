// Reads server-sent events through `fetch`, because `EventSource` cannot send a token in a header.

/** The first event is sent at once. If it does not come, a proxy is holding the answer back. */
const FIRST_EVENT_MS = 10_000;
/** The decorator sends a comment every 30 seconds. */
const SILENCE_MS = 75_000;

/** Gives each event's JSON, and nothing if the answer is no stream. `close` is called when it is silent for too long. */
export async function* readEvents(answer: Promise<Response>, close: () => void): AsyncGenerator<unknown> {
  let timer = setTimeout(close, FIRST_EVENT_MS);
  try {
    const { body, headers } = await answer;
    if (!body || !headers.get('content-type')?.startsWith('text/event-stream')) return;
    const reader = body.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = '', chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      clearTimeout(timer);
      timer = setTimeout(close, SILENCE_MS);
      const lines = (rest + chunk.value).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) if (line.startsWith('data:')) yield JSON.parse(line.slice('data:'.length));
    }
  } finally {
    clearTimeout(timer);
  }
}
