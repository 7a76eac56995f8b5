// Fields commit a moment after the last keystroke. Anything that reads the study flushes them first.

export const pendingCommits = new Set<() => void>();

export function flushFields(): void {
  for (const commit of [...pendingCommits]) commit();
}
