import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { show } from "../../../errors.js";
import { placement } from "../../state/scene.js";
import { Plot, type Series } from "../../widgets/plot.js";
import { Waiting } from "../../widgets/status.js";
import { useTask } from "../../widgets/use-task.js";

/** How far below its peak the plot follows the controlled gain. */
const DEPTH = 1e-4;

export function FrequencyView(): JSX.Element {
  const { output, failure } = useTask("frequencyResponse", { locations: placement.value });
  const series = useMemo((): Series[] => {
    if (!output) return [];
    const x = output.frequencies.map((omega) => omega / (2 * Math.PI));
    return [
      { label: "Without control", colour: "muted", x, y: output.uncontrolled },
      { label: "With control: outputs and effort", colour: "accent", x, y: output.controlled },
      { label: "With control: outputs alone", colour: "second", dashed: true, x, y: output.controlledOutputs },
    ];
  }, [output]);
  if (!output) return <Waiting failure={failure} />;
  const [open, closed] = [output.uncontrolled, output.controlled].map((gains) => Math.max(...gains));
  const caption = output.stableWithoutControl
    ? `Control takes the highest peak from ${show(open, 3)} to ${show(closed, 3)}.`
    : `With control the highest peak is ${show(closed, 3)}. Without it the model does not settle, so the grey curve is only formal.`;
  const lowest = Math.min(...output.controlledOutputs, ...output.uncontrolled);
  const { x } = series[0];
  return (
    <Plot
      title="Frequency response"
      caption={caption}
      series={series}
      x={{ label: "Frequency (Hz)", logarithmic: true, min: x[0], max: x.at(-1) }}
      y={{
        label: "Gain (output / disturbance)",
        logarithmic: true,
        min: Math.max(lowest, DEPTH * closed) || undefined,
        max: 2 * Math.max(open, closed) || undefined,
      }}
    />
  );
}

export function PolesView(): JSX.Element {
  const { output, failure } = useTask("poles", { locations: placement.value });
  const poles = output ? [...output.uncontrolled, ...output.controlled] : [];
  const slowest = -(output?.controlled[0].re ?? 0);
  const fastest = -Math.min(0, ...poles.map(({ re }) => re));
  // Decay rates span many decades. Where some mode does not decay, the axis is linear and shows the slow poles only.
  const logarithmic = poles.every(({ re }) => re < 0);
  const reach = 20 * Math.max(slowest, ...poles.map(({ re }) => re));
  const series = useMemo(
    () =>
      (["uncontrolled", "controlled"] as const).map((kind): Series => {
        const upper = output?.[kind].filter(({ re, im }) => im >= 0 && (logarithmic || im > -re || -re < reach)) ?? [];
        const look =
          kind === "controlled"
            ? ({ label: "With control", colour: "accent", marker: "circle" } as const)
            : ({ label: "Without control", colour: "muted", marker: "crossRot" } as const);
        return { ...look, x: upper.map(({ re }) => -re), y: upper.map(({ im }) => im) };
      }),
    [output],
  );
  if (!output) return <Waiting failure={failure} />;
  const caption = `Further right dies away sooner. With control every mode decays: the slowest at ${show(slowest, 3)} /s, the fastest at about ${show(fastest, 2)} /s.`;
  return (
    <Plot
      title="Closed-loop poles"
      caption={caption}
      series={series}
      x={{ label: "Decay rate (1/s)", logarithmic }}
      y={{ label: "Oscillation (rad/s)" }}
    />
  );
}
