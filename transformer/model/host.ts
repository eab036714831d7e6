/** What a host does to the edited files that `tsc` would not, and that the edits must allow for. */
export interface HostTraits {
  /** It may rename classes. Which of them are to keep their `name`: all, or those in files with foreign decorators. */
  readonly keepsNames?: 'all' | 'decorated';
  /** Its output runs every module at the start, also one that only an `import()` names. */
  readonly loadsAtOnce?: boolean;
}
