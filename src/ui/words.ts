/** The engine's sentences name commands and keys; in the window they name tabs. */
export function inAppWords(text: string): string {
  return text
    .replace("Check with `antinode converge`", "Check under Evidence, Convergence")
    .replaceAll("`", "")
    .replace(/Add one such as \{.*?\}/, "Add one")
    .replace(
      /^(disturbances|outputs)\.(\d+)\.\w+/,
      (_, kind: string, k: string) => `${kind[0].toUpperCase()}${Number(k) + 1}`,
    );
}

/** A failure's message without its key, as a sentence to stand beside the field. */
export function besideField({ message, key }: { message: string; key?: string }): string {
  const rest = inAppWords(key && message.startsWith(`${key}: `) ? message.slice(key.length + 2) : message);
  return /^(is|must|cannot|may|needs|gives|lists|lies|crosses|overlaps|would|names|leaves|applies|holds) /.test(rest)
    ? `This ${rest}`
    : rest[0].toUpperCase() + rest.slice(1);
}
