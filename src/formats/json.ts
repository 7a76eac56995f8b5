import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { InputError } from "../errors.js";

const ADVICE: Record<string, string> = {
  CommaExpected: "a comma is missing",
  ColonExpected: "a colon is missing",
  CloseBraceExpected: "a closing } is missing; the file may be cut short",
  CloseBracketExpected: "a closing ] is missing; the file may be cut short",
  ValueExpected: "a value is missing",
  PropertyNameExpected: "a key in double quotes is expected",
  UnexpectedEndOfString: "a closing double quote is missing",
  EndOfFileExpected: "there is text after the end",
};

/** JSON, with comments and trailing commas allowed. */
export function parseJson(text: string, name: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors.length === 0) return value;
  const lines = text.slice(0, errors[0].offset).split(/\r\n?|\n/);
  const advice = ADVICE[printParseErrorCode(errors[0].error)] ?? "this is not JSON; keys and text need double quotes";
  throw new InputError(`${name}, line ${lines.length}, column ${lines[lines.length - 1].length + 1}: ${advice}.`);
}

/** Indented JSON in which a list of numbers stays on one line. */
export function formatJson(value: unknown): string {
  const flatList = /\[\n[-+\d\s.,enul]*\]/g;
  return `${JSON.stringify(value, null, 2).replaceAll(flatList, (found) => found.replaceAll(/\s/g, "").replaceAll(",", ", "))}\n`;
}
