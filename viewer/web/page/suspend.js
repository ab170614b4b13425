// Suspends a long job, such as an analysis, so that the browser can draw. `src/jobs.rs` calls it.

const { Suspending, promising } = WebAssembly;

/** @type {(() => void) | undefined} */
let resumeJob;

/** In a browser without JavaScript Promise Integration, a job runs to its end at once. */
export const suspend = Suspending
  ? new Suspending(() => new Promise((resolve) => (resumeJob = () => resolve(undefined))))
  : () => {};

/** Gives a suspended job its next slice. */
export function resume() {
  resumeJob?.();
  resumeJob = undefined;
}

/**
 * Calls a function of the WebAssembly module in which `suspend` may be called.
 * @param {() => void} exported
 */
export async function runSuspendable(exported) {
  await (promising ? promising(exported)() : exported());
}
