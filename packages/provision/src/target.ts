/** A file to be written. It is plain data, so that a plan can pass between threads. */
export interface PlannedFile {
  /** As the target spells it; a relative one starts from the target's working folder. */
  readonly path: string;
  readonly content: Uint8Array;
  /** The folder of its tree, which no link may lead out of. */
  readonly root?: string | undefined;
  /** Without one, an existing file keeps its mode. */
  readonly mode?: number | undefined;
  readonly owner?: string | undefined;
  readonly group?: string | undefined;
}

/** Where files go: the local disk, or a machine that is being built. */
export interface Target {
  /** Makes missing folders, and gives each file its name only once all have their content, mode and owner. */
  write(files: readonly PlannedFile[]): Promise<void>;
}
