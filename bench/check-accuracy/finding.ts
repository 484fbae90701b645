/** An error or a warning of either checker. Hints are left out: they do not count as finding a mistake. */
export interface Finding {
  /** From the root of the project, with forward slashes. */
  readonly file: string;
  readonly line: number;
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
}
