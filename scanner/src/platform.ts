// The two things that Node and browsers do differently. Node's modules are asked for at run time, so bundlers see none.
import type { Pixels } from './grey.js';

export type PictureKind = 'png' | 'jpeg';

interface Platform {
  /** `specifier` is a file that a package exports. Nothing ever comes from a CDN. */
  loadWasm(specifier: string): Promise<ArrayBuffer>;
  decodePicture(bytes: Uint8Array, kind: PictureKind): Promise<Pixels>;
}

const nodeRequire = () => process.getBuiltinModule('node:module').createRequire(import.meta.url);

const node: Platform = {
  async loadWasm(specifier) {
    const file = await process.getBuiltinModule('node:fs/promises').readFile(nodeRequire().resolve(specifier));
    return new Uint8Array(file).buffer;
  },
  async decodePicture(bytes, kind) {
    const load = nodeRequire();
    return kind === 'png' ? load('pngjs').PNG.sync.read(Buffer.from(bytes)) : load('jpeg-js').decode(bytes);
  },
};

const browser: Platform = {
  async loadWasm(specifier) {
    const name = specifier.slice(specifier.lastIndexOf('/') + 1);
    const response = await fetch(new URL(name, import.meta.url));
    if (!response.ok) throw new Error(`${name} could not be loaded: status ${response.status}`);
    return response.arrayBuffer();
  },
  async decodePicture(bytes) {
    const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const { width, height } = bitmap;
    const context = new OffscreenCanvas(width, height).getContext('2d');
    if (!context) throw new Error('no canvas');
    context.drawImage(bitmap, 0, 0);
    bitmap.close();
    return context.getImageData(0, 0, width, height);
  },
};

export const platform: Platform = typeof globalThis.process?.getBuiltinModule === 'function' ? node : browser;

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
