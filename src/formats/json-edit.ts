import { applyEdits, findNodeAtLocation, modify, parseTree } from "jsonc-parser";
import { formatJson } from "./json.js";
import { matchName } from "./text.js";

const PLACEHOLDER = "\u0000";

/** JSON text with the value at a dotted key replaced, or removed if undefined. Comments and layout elsewhere stay. */
export function withJsonValue(text: string, key: string, value: unknown): string {
  // The file may spell a key in another letter case.
  let node = parseTree(text);
  const path = key.split(".").map((name) => {
    const written =
      node?.type === "object"
        ? matchName(name, node.children?.map(({ children }) => String(children?.[0].value)) ?? [])
        : undefined;
    const step = written ?? (/^\d+$/.test(name) && node?.type !== "object" ? Number(name) : name);
    node = node && findNodeAtLocation(node, [step]);
    return step;
  });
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
