import type { JSX } from "preact";

interface TabsProps<Value extends string> {
  label: string;
  options: Record<Value, string>;
  value: Value;
  onChange(value: NoInfer<Value>): void;
}

/** A row of exclusive choices, with the arrow keys moving between them. */
export function Tabs<Value extends string>({ label, options, value, onChange }: TabsProps<Value>): JSX.Element {
  const values = Object.keys(options) as Value[];
  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = (values.indexOf(value) + step + values.length) % values.length;
    onChange(values[next]);
    ((event.currentTarget as HTMLElement).children[next] as HTMLElement).focus();
  }
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {values.map((option) => (
        <button
          key={option}
          role="tab"
          aria-selected={option === value}
          tabIndex={option === value ? 0 : -1}
          onClick={() => onChange(option)}
        >
          {options[option]}
        </button>
      ))}
    </div>
  );
}
