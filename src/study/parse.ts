import type * as z from "zod";
import { InputError } from "../errors.js";
import { FORMAT, type Study, studySchema } from "./schema/study.js";

type Issue = z.core.$ZodIssue;

/** An unknown key comes first: it is usually the cause of a missing one. */
function explain(issues: readonly Issue[], within: PropertyKey[] = []): InputError {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...within, ...issue.path];
  if (issue.code === "unrecognized_keys") path.push(issue.keys[0]);
  if (issue.code === "invalid_union") {
    // Where the value has the form of just one alternative, that one's complaint is the useful one.
    const hasTheForm = (branch: Issue[]): boolean =>
      branch.every(
        ({ path: inner, code }) =>
          inner.length > 0 || !["invalid_type", "invalid_value", "unrecognized_keys", "invalid_union"].includes(code),
      );
    const meant = issue.errors.filter(hasTheForm);
    if (meant.length === 1) return explain(meant[0], path);
  }
  return path.length ? new InputError(issue.message, path.join(".")) : new InputError(`A study ${issue.message}`);
}

/** Checks the keys and values of a study and fills in the defaults. Throws InputError with the key at fault. */
export function parseStudy(input: unknown): Study {
  const format = (input as { format?: unknown } | null)?.format;
  if (typeof format === "number" && format > FORMAT) {
    throw new InputError(
      `is ${format}, but this version of Antinode reads format ${FORMAT}. Upgrade Antinode.`,
      "format",
    );
  }
  const result = studySchema.safeParse(input);
  if (!result.success) throw explain(result.error.issues);
  return result.data;
}
