/**
 * A signal that fires on Ctrl-C or SIGTERM, so that work can stop and keep what is done. The process then
 * ends with the usual status, 130 or 143. A second Ctrl-C ends it at once.
 */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  for (const [name, status] of Object.entries({ SIGINT: 130, SIGTERM: 143 })) {
    process.once(name, () => {
      process.exitCode = status;
      controller.abort();
    });
  }
  return controller.signal;
}
