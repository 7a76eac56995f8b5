import { failing, MAX_TEXT_BYTES } from "./limits.js";

/** Bytes 0x80 to 0x9F of Windows-1252. Some versions of Node decode them as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function utf16Order(bytes: Uint8Array): string | undefined {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] && bytes[1] === 0 && bytes[3] === 0)) return "utf-16le";
  return (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[2] === 0 && bytes[1])
    ? "utf-16be"
    : undefined;
}

function decode(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1")
      .decode(bytes)
      .replaceAll(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
  }
}

/** UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Every line end becomes \n. */
export function decodeText(bytes: Uint8Array, name: string): string {
  if (bytes.length > MAX_TEXT_BYTES) failing(name)("a text file may be at most 500 MB. Save it as .mat or .npz.");
  const text = decode(bytes);
  if (text.includes("\0")) failing(name)("this is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.");
  // DOS tools end a file with a Ctrl-Z.
  const whole = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return whole.replace(/^\ufeff+/, "").replaceAll(/\r+\n?/g, "\n");
}

/** Names match whatever their letter case, spacing and way of writing accents. */
export function foldName(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replaceAll(/[\s\u200b\ufeff]+/g, " ")
    .trim();
}

/** The known name that is `name`, or the only one that folds to the same. */
export function matchName(name: string, known: readonly string[]): string | undefined {
  if (known.includes(name)) return name;
  const matches = known.filter((other) => foldName(other) === foldName(name));
  return matches.length === 1 ? matches[0] : undefined;
}

const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** A decimal number, also with Fortran's D exponent or a typographic minus; otherwise NaN. */
export function parseNumber(text: string): number {
  if (NUMBER.test(text)) return Number(text);
  const plain = text.trim().replaceAll(/[−–]/g, "-").replace(/d/i, "e");
  return NUMBER.test(plain) ? Number(plain) : NaN;
}

/** Why a token is not a usable entry. */
export function describeBadNumber(token: string): string {
  const shown = `"${token.slice(0, 30)}"`;
  if (/^[-+]?(nan|inf)/i.test(token) || Math.abs(parseNumber(token)) === Infinity)
    return `${shown} is not finite. Every entry must be a finite number.`;
  return /\d[ij]\)?$/.test(token) ? `${shown} is complex. Antinode needs real matrices.` : `${shown} is not a number.`;
}
