/** What the plugin is doing for Packer, which a timeout or Ctrl-C may end at any moment. */
export class Work {
  private running = new AbortController();

  /** Fails as soon as it is cancelled, even if the step is waiting for a machine that will never answer. */
  run<T>(step: (signal: AbortSignal) => Promise<T>): Promise<T> {
    this.running = new AbortController();
    const { signal } = this.running;
    return new Promise((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason));
      step(signal).then(resolve, reject);
    });
  }

  cancel(): void {
    this.running.abort(new Error("cue-export was cancelled"));
  }
}
