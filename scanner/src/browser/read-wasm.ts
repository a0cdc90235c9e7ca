/** The worker listens, so that a slow connection does not count against a file's time limit. */
export const downloads: { onChange?: (isDownloading: boolean) => void } = {};

/** The file is served from beside the bundle. */
export async function readWasm(file: string): Promise<BufferSource> {
  const name = file.slice(file.lastIndexOf('/') + 1);
  downloads.onChange?.(true);
  try {
    const response = await fetch(new URL(name, import.meta.url));
    if (!response.ok) throw new Error(`${name} could not be loaded: status ${response.status}`);
    return await response.arrayBuffer();
  } finally {
    downloads.onChange?.(false);
  }
}
