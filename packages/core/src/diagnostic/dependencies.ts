/** What a result depends on, as absolute paths. */
export interface Dependencies {
  /** Files that were read. */
  readonly files: readonly string[];
  /** Folders that were listed: a new or removed entry may change the result. */
  readonly directories: readonly string[];
  /** Paths that were looked for in vain: the result may change once one exists. */
  readonly missing: readonly string[];
}
