/** A matrix file that the reader has dropped or chosen. It never leaves the browser. */
import { isGzip } from '@golomb-codes/core/internal';
import { isFileName } from './experiment.js';
import type { Page } from './page.js';

const MAX_BYTES = 32 * 2 ** 20;

async function compressed(bytes: Uint8Array): Promise<Uint8Array> {
  if (isGzip(bytes)) return bytes;
  const stream = new Blob([bytes as BlobPart]).stream().pipeThrough(new CompressionStream('gzip'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Puts the file in view. A code that has named a file of this name now means this one. */
export async function openFile(page: Page, file: File | undefined): Promise<void> {
  if (!file) return;
  if (!isFileName(file.name))
    return page.notify(`${file.name} has a colon in its name, or is named like a short form. Rename it.`);
  if (file.size > MAX_BYTES)
    return page.notify(
      `${file.name} is larger than 32 MiB, the limit of this page. The command reads larger files.`,
    );
  try {
    const bytes = await compressed(new Uint8Array(await file.arrayBuffer()));
    page.change((experiment) => {
      experiment.files.set(file.name, bytes);
      if (experiment.code.code !== file.name) experiment.code = { code: file.name };
    });
  } catch (error) {
    page.notify(`${file.name} could not be read: ${(error as Error).message}`);
  }
}
