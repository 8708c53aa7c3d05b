/** The kernel's plugin for JupyterLite. It runs in the page, and passes messages and files to the kernel's worker. */
import { Drive, type Contents } from './drive.js';
import type { FromKernel, ToKernel } from './messages.js';

/** The parts of `@jupyterlite/services` and `@lumino/signaling` that are used. */
interface Services {
  IKernelSpecs: unknown;
  IKernelClient: unknown;
}
interface Signaling {
  Signal: new (sender: object) => { emit(value: undefined): void };
}
interface KernelOptions {
  id: string;
  name: string;
  /** The notebook's folder. */
  location: string;
  sendMessage(message: object): void;
}
type Message = (ToKernel & { type: 'request' })['request'] & { channel: string };

/** It has the name of the kernel in Node, so that a notebook runs on either as it is. */
const SPEC = { name: 'tslab', display_name: 'TypeScript', language: 'typescript', argv: [], resources: {} };

class Kernel {
  readonly id: string;
  readonly name: string;
  readonly location: string;
  readonly ready = Promise.resolve();
  readonly disposed: InstanceType<Signaling['Signal']>;
  isDisposed = false;
  private readonly worker = new Worker(new URL('./kernel.js', import.meta.url), { type: 'module' });
  private session: unknown;

  constructor(
    private readonly options: KernelOptions,
    private readonly drive: Drive,
    { Signal }: Signaling,
  ) {
    this.id = options.id;
    this.name = options.name;
    this.location = options.location;
    this.disposed = new Signal(this);
    this.worker.onmessage = ({ data }) => this.receive(data);
    this.post({ type: 'start', folder: `/${options.location}` });
  }

  /** JupyterLite would hold back every message until this resolves. The kernel has a queue of its own, for cells only. */
  async handleMessage(request: Message): Promise<void> {
    this.session = Reflect.get(request.header, 'session');
    this.post({ type: 'request', request });
  }

  interrupt(): void {
    this.post({ type: 'interrupt' });
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.worker.terminate();
    this.disposed.emit(undefined);
  }

  private post(message: ToKernel): void {
    this.worker.postMessage(message);
  }

  private async receive(message: FromKernel): Promise<void> {
    if (message.type === 'save') return this.drive.save(message.path, message.bytes);
    if (message.type === 'refresh') return this.post({ type: 'changes', ...(await this.drive.refresh()) });
    const { isReply, kind, content, request } = message;
    const header = {
      msg_id: crypto.getRandomValues(new Uint32Array(4)).join('-'),
      msg_type: kind,
      // JupyterLite finds the client of a reply by this.
      session: isReply ? Reflect.get(request!.header, 'session') : this.session,
      username: '',
      date: new Date().toISOString(),
      version: '5.3',
    };
    const channel = isReply ? (request as Message).channel : 'iopub';
    this.options.sendMessage({
      channel,
      header,
      parent_header: request?.header ?? {},
      metadata: {},
      content,
      buffers: [],
    });
  }
}

export function pluginFor({ IKernelSpecs, IKernelClient }: Services, signaling: Signaling): object {
  return {
    id: '@golomb-codes/kernel:plugin',
    autoStart: true,
    requires: [IKernelSpecs, IKernelClient],
    activate(
      app: { serviceManager: { contents: Contents } },
      specs: { register(kernel: object): void },
      client: { interrupt(id: string): Promise<void>; getModel(id: string): Promise<unknown> },
    ): void {
      const create = async (options: KernelOptions): Promise<Kernel> =>
        new Kernel(options, new Drive(app.serviceManager.contents), signaling);
      specs.register({ spec: SPEC, create });
      // JupyterLite's own interrupt only drops the cells that wait, and tells the kernel nothing.
      const interruptOther = client.interrupt.bind(client);
      client.interrupt = async (id) => {
        const kernel = await client.getModel(id);
        return kernel instanceof Kernel ? kernel.interrupt() : interruptOther(id);
      };
    },
  };
}
