import type { JSX } from "preact";

const PATHS = {
  undo: "M6 3 2.5 6.5 6 10M3 6.5h6.5a3.5 3.5 0 0 1 0 7H7",
  redo: "m10 3 3.5 3.5L10 10m3-3.5H6.5a3.5 3.5 0 0 0 0 7H9",
  theme: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2Zm0 0v12M8 5h5M8 8h6M8 11h5",
  close: "m4 4 8 8m0-8-8 8",
  plus: "M8 3v10M3 8h10",
  down: "m4 6 4 4 4-4",
  play: "M5 3v10l8-5Z",
  pause: "M5 3v10M11 3v10",
  warning: "M8 2 1.5 13.5h13ZM8 6.5v3.5M8 11.5v.6",
};

export function Icon({ name }: { name: keyof typeof PATHS }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export function IconButton({
  name,
  label,
  onClick,
  disabled,
}: {
  name: keyof typeof PATHS;
  label: string;
  onClick(): void;
  disabled?: boolean;
}): JSX.Element {
  return (
    <button class="quiet square" aria-label={label} title={label} onClick={onClick} disabled={disabled}>
      <Icon name={name} />
    </button>
  );
}

/** A standing wave with its antinode marked. */
export function Logo(): JSX.Element {
  return (
    <svg class="logo" viewBox="0 0 32 20" aria-hidden="true">
      <path d="M1 10C5 0 12 0 16 10s11 10 15 0" />
      <path d="M1 10c4 10 11 10 15 0S27 0 31 10" opacity="0.4" />
      <circle cx="8.5" cy="3.2" r="3.2" />
    </svg>
  );
}
