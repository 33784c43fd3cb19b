// Notices that a widget has lost its kernel.

const STOPPED = ["restarting", "autorestarting", "dead"];

/**
 * Call `lost` once the kernel stops, or at once if the widget came from a saved state.
 * @param {any} manager The host's widget manager. A host other than Jupyter has less, or none.
 * @param {string} id The widget's model id.
 * @param {() => void} lost
 * @returns {Promise<() => void>} A function that ends the watch.
 */
export async function watchKernel(manager, id, lost) {
  const kernel = manager?.kernel;
  const widget = await Promise.resolve(id && manager?.get_model?.(id)).catch(() => undefined);
  const check = () => {
    if (widget?.comm_live !== false && !kernel?.isDisposed && !STOPPED.includes(kernel?.status))
      return;
    end();
    lost();
  };
  const signals = [kernel?.statusChanged, kernel?.disposed];
  const end = () => signals.forEach((signal) => signal?.disconnect(check));
  signals.forEach((signal) => signal?.connect(check));
  check();
  return end;
}
