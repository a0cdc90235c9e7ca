import { readWasm } from '#scanner-runtime/read-wasm';
import { ScanError } from './errors.js';
import { MEGABYTE } from './limits.js';

const PAGE_BYTES = 64 * 1024;

/** The option by which a library built with Emscripten takes its WebAssembly from the caller. */
export interface WasmOptions {
  instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): WebAssembly.Exports;
}

let wasMemoryRefused = false;

/** `file` is a path within dist; nothing comes from a CDN. Its memory will not grow past `megabytes`. */
export async function loadWasm(file: string, megabytes: number): Promise<WasmOptions> {
  const module = await WebAssembly.compile(await readWasm(file));
  return {
    instantiateWasm(imports, receive) {
      const instance = new WebAssembly.Instance(module, imports);
      for (const exported of Object.values(instance.exports)) {
        if (exported instanceof WebAssembly.Memory) limitGrowth(exported, megabytes * MEGABYTE);
      }
      receive(instance);
      return instance.exports;
    },
  };
}

function limitGrowth(memory: WebAssembly.Memory, maxBytes: number): void {
  const grow = memory.grow.bind(memory);
  memory.grow = (pages: number) => {
    if (memory.buffer.byteLength + pages * PAGE_BYTES <= maxBytes) return grow(pages);
    wasMemoryRefused = true;
    throw new RangeError('out of memory');
  };
}

/** A decoder that is refused memory may call the file damaged, or leave part of a page out. Neither is to be believed. */
export function withinMemoryLimits<T>(read: () => Promise<T>): Promise<T> {
  wasMemoryRefused = false;
  return read().finally(() => {
    if (wasMemoryRefused) throw new ScanError('TOO_COMPLEX');
  });
}

/** Loads on first use. A failure is not remembered, so that a dropped connection costs only one try. */
export function onDemand<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => {
    loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    });
    return loading;
  };
}
