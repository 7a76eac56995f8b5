import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { show } from "../../errors.js";
import { edit, writtenAt } from "../state/document.js";
import { Row, Section, Select } from "./fields.js";
import { CROSS_SECTIONS, type Material, MATERIAL_TITLES, MATERIALS } from "./materials.js";

/** Fills in several keys at once, and names the material that they match. */
export function MaterialPreset({ keysOf }: { keysOf(material: Material): Record<string, number> }): JSX.Element {
  const match = Object.keys(MATERIALS).find((name) =>
    Object.entries(keysOf(MATERIALS[name])).every(([key, value]) => writtenAt(key) === value),
  );
  return (
    <Row label="Material">
      {(id) => (
        <Select
          id={id}
          options={MATERIAL_TITLES}
          value={match ?? "Custom"}
          onChange={(name) => MATERIALS[name] && edit(keysOf(MATERIALS[name]))}
        />
      )}
    </Row>
  );
}

export function SectionCalculator(): JSX.Element {
  const [material, setMaterial] = useState("aluminium");
  const [kind, setKind] = useState("rectangle");
  const [typed, setTyped] = useState<Record<string, string>>({});
  const section = CROSS_SECTIONS[kind];
  const sizes = Object.entries(section.sizes).map(([name, start]) => [name, typed[name] ?? String(start)]);
  const metres = sizes.map(([, size]) => Number(size) / 1000);
  const measured = metres.every((size) => size > 0 && size < Infinity) ? section.measure(metres) : undefined;
  const { youngsModulus, density } = MATERIALS[material];
  const [stiffness, mass] = measured
    ? [youngsModulus * measured.moment, density * measured.area].map((value) => Number(value.toPrecision(5)))
    : [];
  const shapes = Object.fromEntries(Object.entries(CROSS_SECTIONS).map(([key, { title }]) => [key, title]));
  return (
    <Section minor title="Section calculator">
      <Row label="Material">
        {(id) => <Select id={id} options={MATERIAL_TITLES} value={material} onChange={setMaterial} />}
      </Row>
      <Row label="Section">
        {(id) => <Select id={id} options={shapes} value={kind} onChange={(next) => [setKind(next), setTyped({})]} />}
      </Row>
      {sizes.map(([name, size]) => (
        <Row key={name} label={name} unit="mm">
          {(id) => (
            <input
              id={id}
              value={size}
              onInput={({ currentTarget }) => setTyped({ ...typed, [name]: currentTarget.value })}
            />
          )}
        </Row>
      ))}
      {measured ? (
        <button
          class="apply"
          onClick={() => edit({ "model.bendingStiffness": stiffness, "model.massPerLength": mass })}
        >
          Use EI = {show(stiffness)}, ρA = {show(mass)}
        </button>
      ) : (
        <p class="field-error" role="alert">
          Each size must be a positive number, and the walls must fit inside the section.
        </p>
      )}
    </Section>
  );
}
