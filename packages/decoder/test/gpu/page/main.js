/* global window, GPUAdapter, OffscreenCanvas */
import { jobs } from '../jobs.js';

// The page keeps a way to destroy the last device of each API.
const lose = {};
const { requestDevice } = GPUAdapter.prototype;
GPUAdapter.prototype.requestDevice = async function (...args) {
  const device = await requestDevice.apply(this, args);
  lose.webgpu = () => device.destroy();
  return device;
};
const { getContext } = OffscreenCanvas.prototype;
OffscreenCanvas.prototype.getContext = function (...args) {
  const context = getContext.apply(this, args);
  lose.webgl2 = () => context.getExtension('WEBGL_lose_context').loseContext();
  return context;
};

window.runJob = (name, job) => jobs[name](job, () => lose[job.options.gpuApi]());
