import { InvalidArgumentError } from "commander";
import { InputError } from "../errors.js";

export function toNumber(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text))) throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

export function toCount(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) < 1) throw new InvalidArgumentError("It must be a whole number, 1 or more.");
  return Number(text);
}

export function addText(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** JSON if it is, then a number such as .5, and otherwise the text itself. */
export function toValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : text;
  }
}

export function splitAssignment(flag: string, text: string): [key: string, value: string] {
  const at = text.indexOf("=");
  if (at < 1) throw new InputError(`${flag} ${text}: write it as KEY=VALUE, such as model.modes=30.`);
  return [text.slice(0, at).trim(), text.slice(at + 1)];
}
