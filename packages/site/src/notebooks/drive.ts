/** The files of JupyterLite's file browser, as changes for the kernel's copy of them. A cell reads files at once, and these come by promises. */
import { fromBase64, toBase64 } from '../base64.js';
import type { Changes, Entry } from './messages.js';

interface Model {
  path: string;
  type: string;
  size?: number;
  last_modified: string;
  content: unknown;
}

/** The part of JupyterLab's contents manager that is used. */
export interface Contents {
  get(path: string, options: { content: boolean; format?: string }): Promise<Model>;
  save(path: string, options: object): Promise<Model>;
}

const MAX_BYTES = 64 * 2 ** 20;

const stampOf = (model: Model): string =>
  model.type === 'directory' ? 'folder' : `${model.last_modified} ${model.size}`;

export class Drive {
  /** What the kernel has of each path. */
  private readonly stamps = new Map<string, string>();
  private saving = Promise.resolve();
  private problems: string[] = [];

  constructor(private readonly contents: Contents) {}

  save(path: string, bytes: Uint8Array): void {
    this.saving = this.saving.then(async () => {
      try {
        const model = await this.contents.save(path.slice(1), {
          type: 'file',
          format: 'base64',
          content: toBase64(bytes),
        });
        this.stamps.set(path, stampOf(model));
      } catch (error) {
        this.stamps.set(path, 'unsaved');
        this.problems.push(`the browser could not store ${path}: ${(error as Error).message}`);
      }
    });
  }

  /** What has changed since the last call, and what could not be saved. */
  async refresh(): Promise<{ changes: Changes; problems: string[] }> {
    await this.saving;
    const problems = this.problems.splice(0);
    const changes: Changes = [];
    try {
      const models = new Map((await this.modelsIn('')).map((model) => [`/${model.path}`, model]));
      for (const path of this.stamps.keys())
        if (!models.has(path) && this.stamps.delete(path)) changes.push([path, null]);
      const changed = [...models].filter(([path, model]) => this.stamps.get(path) !== stampOf(model));
      const entries = await Promise.all(changed.map(([, model]) => this.entryOf(model)));
      for (const [i, [path, model]] of changed.entries()) {
        changes.push([path, entries[i]]);
        this.stamps.set(path, stampOf(model));
      }
    } catch (error) {
      problems.push(`the browser could not list its files: ${(error as Error).message}`);
    }
    return { changes, problems };
  }

  private async modelsIn(folder: string): Promise<Model[]> {
    const models = (await this.contents.get(folder, { content: true })).content as Model[];
    const inner = await Promise.all(
      models.filter(({ type }) => type === 'directory').map(({ path }) => this.modelsIn(path)),
    );
    return [...models, ...inner.flat()];
  }

  private async entryOf({ path, type, size = 0 }: Model): Promise<Entry> {
    if (type === 'directory') return 'folder';
    if (type === 'notebook') return { reason: 'it is a notebook' };
    if (size > MAX_BYTES) return { reason: `it has ${size} bytes, and the limit in a browser is 64 MiB` };
    try {
      const { content } = await this.contents.get(path, { content: true, format: 'base64' });
      return { bytes: fromBase64(content as string) };
    } catch (error) {
      return { reason: (error as Error).message };
    }
  }
}
