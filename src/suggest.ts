/** Edits, counting a swap of neighbours as one. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped =
        i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? table[i - 2][j - 2] + 1 : Infinity;
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        swapped,
      );
    }
  }
  return table[a.length][b.length];
}

/** 'Did you mean "length"?' if a known word is close, and otherwise the list of them. */
export function suggest(word: string, known: readonly string[]): string {
  const typed = word.toLowerCase().slice(0, 60);
  const [closest] = known
    .map((option) => {
      const lower = option.toLowerCase();
      const isPart = typed.length > 3 && lower.includes(typed);
      return { option, edits: Math.min(editDistance(typed, lower), isPart ? 1.5 : Infinity) };
    })
    .sort((a, b) => a.edits - b.edits);
  const isClose =
    closest && closest.edits <= Math.max(1, Math.min(3, typed.length / 2.5)) && closest.edits < typed.length;
  return isClose ? `Did you mean "${closest.option}"?` : `Choose from ${known.slice(0, 40).join(", ")}.`;
}

/** A value as it should read in a message. */
export function quote(value: unknown): string {
  const text = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "nothing");
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}
