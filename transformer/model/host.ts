/** What a host does to the edited files that `tsc` would not, and that the edits must allow for. */
export interface HostTraits {
  /** It may rename classes. They keep their `name` in all programs, or in those with other libraries' decorators. */
  readonly keepsNames?: 'all' | 'decorated';
  /**
   * What becomes of a module that only an `import()` names, where the host cannot just run it later.
   * `chunk`: it goes to a file of its own. `at-once`: it runs at the start, with all the others.
   */
  readonly lateModules?: 'chunk' | 'at-once';
}
