import { useEffect, useRef, useState } from "preact/hooks";
import { pendingCommits } from "./pending.js";

const PAUSE_MILLISECONDS = 450;

export interface TypedTextProps {
  value: string;
  onInput(event: Event): void;
  onBlur(): void;
  onKeyDown(event: KeyboardEvent): void;
}

/** The props of a text box that shows `value`, keeps what is being typed as it is, and commits on a pause, Enter or leaving. */
export function useTypedText(value: string, onCommit: (text: string) => void): TypedTextProps {
  const [typed, setTyped] = useState<{ text: string; basis?: string } | undefined>(undefined);
  const latest = useRef({ onCommit, flush: () => {} });
  latest.current.onCommit = onCommit;
  // What was typed stands until the value changes for another reason, such as an undo.
  if (typed && typed.basis === undefined && !pendingCommits.has(latest.current.flush)) typed.basis = value;
  useEffect(() => () => latest.current.flush(), []);
  const finish = (): void => {
    latest.current.flush();
    setTyped(undefined);
  };
  return {
    value: typed && (typed.basis ?? value) === value ? typed.text : value,
    onInput(event) {
      const text = (event.currentTarget as HTMLInputElement).value;
      const flush = (): void => {
        if (!pendingCommits.delete(flush)) return;
        latest.current.onCommit(text);
        setTyped({ text });
      };
      pendingCommits.delete(latest.current.flush);
      pendingCommits.add((latest.current.flush = flush));
      setTimeout(flush, PAUSE_MILLISECONDS);
      setTyped({ text });
    },
    onBlur: finish,
    onKeyDown: (event) => void (event.key === "Enter" && event.currentTarget instanceof HTMLInputElement && finish()),
  };
}
