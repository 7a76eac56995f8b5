import { applyEdits, findNodeAtLocation, modify, parseTree } from "jsonc-parser";
import { formatJson } from "./json.js";

const PLACEHOLDER = "\u0000";

/** JSON text with the value at a dotted key replaced, or removed if undefined. Comments and layout elsewhere stay. */
export function withJsonValue(text: string, key: string, value: unknown): string {
  const path = key.split(".").map((name) => (/^\d+$/.test(name) ? Number(name) : name));
  const find = (source: string): ReturnType<typeof findNodeAtLocation> => {
    const tree = parseTree(source);
    return tree && findNodeAtLocation(tree, path);
  };
  if (value === undefined) return find(text) ? applyEdits(text, modify(text, path, undefined, {})) : text;
  const holder = find(text)
    ? text
    : applyEdits(text, modify(text, path, PLACEHOLDER, { formattingOptions: { insertSpaces: true, tabSize: 2 } }));
  const { offset = 0, length = 0 } = find(holder) ?? {};
  const indent = /^[ \t]*/.exec(holder.slice(holder.lastIndexOf("\n", offset) + 1))?.[0];
  return (
    holder.slice(0, offset) +
    formatJson(value).trimEnd().replaceAll("\n", `\n${indent}`) +
    holder.slice(offset + length)
  );
}
