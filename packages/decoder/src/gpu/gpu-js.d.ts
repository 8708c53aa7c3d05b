// gpu.js and webgpu are optional, so the build must not need their types. device.ts names what is used.
declare module 'gpu.js';
declare module 'webgpu';
