/** Small parts that several views use. */
import type { ComponentChildren, JSX } from "preact";
import type { DialectName } from "../../../engine/results.js";
import type { Refusal, Remote } from "../api.js";
import { DIALECT_TITLES, percent, sentence } from "../format.js";

export function Problem({ error }: { error: Refusal | undefined }): JSX.Element | null {
  if (!error) return null;
  return (
    <div class="notice bad" role="alert">
      <strong>{sentence(error.message)}</strong>
      {error.details.map((detail) => (
        <p>{detail}</p>
      ))}
    </div>
  );
}

export function Empty({ children }: { children: ComponentChildren }): JSX.Element {
  return <p class="empty">{children}</p>;
}

export function Loading({ remote }: { remote: Remote<unknown> }): JSX.Element {
  return <div class="padded">{remote.error ? <Problem error={remote.error} /> : <Empty>Loading…</Empty>}</div>;
}

interface FilterProperties {
  readonly what: string;
  readonly by: string;
  readonly text: string;
  readonly grows?: boolean;
  readonly onChange: (text: string) => void;
}

export function Filter({ what, by, text, grows, onChange }: FilterProperties): JSX.Element {
  return (
    <input
      class={grows ? "grow" : undefined}
      type="search"
      aria-label={`Filter the ${what}`}
      placeholder={`Filter by ${by}`}
      value={text}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
}

export function Meter({ part, whole }: { part: number; whole: number }): JSX.Element {
  return (
    <span class="meter" aria-hidden="true">
      {part > 0 && <span style={{ width: percent(part, whole) }} />}
    </span>
  );
}

export function Legend({ entries }: { entries: Record<string, string> }): JSX.Element {
  return (
    <ul class="legend">
      {Object.entries(entries).map(([look, meaning]) => (
        <li>
          <span class={`swatch ${look}`} /> {meaning}
        </li>
      ))}
    </ul>
  );
}

export function DialectSelect(properties: {
  value: DialectName | undefined;
  onChange: (dialect: DialectName | undefined) => void;
  /** The title of a first choice that names no system. */
  none?: string;
}): JSX.Element {
  const { value, onChange, none } = properties;
  return (
    <select
      aria-label="System"
      value={value ?? ""}
      onChange={(event) => onChange((event.currentTarget.value as DialectName | "") || undefined)}
    >
      {none && <option value="">{none}</option>}
      {Object.entries(DIALECT_TITLES).map(([name, title]) => (
        <option value={name}>{title}</option>
      ))}
    </select>
  );
}

/** A list of links or buttons, of which the arrow keys choose the next. */
export function Choices({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  const move = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step === undefined) return;
    const choices = [...(event.currentTarget as Element).querySelectorAll<HTMLElement>(".choice")];
    const next = choices[choices.indexOf(event.target as HTMLElement) + step];
    event.preventDefault();
    next?.focus();
    next?.click();
  };
  return (
    <nav class="choices" aria-label={label} onKeyDown={move}>
      {children}
    </nav>
  );
}

/** Tab stops only at the chosen one of the choices. */
export function choice(isChosen: boolean): { "aria-current": boolean; tabIndex: number } {
  return { "aria-current": isChosen, tabIndex: isChosen ? 0 : -1 };
}

/** A paragraph for each line, in which text between backticks is code. Lines that are indented stay as they are. */
export function Prose({ text }: { text: string }): JSX.Element {
  const inline = (words: string): ComponentChildren =>
    words.split("`").map((piece, index) => (index % 2 === 1 ? <code>{piece}</code> : piece));
  const blocks = text.match(/(?:^ {2}.*\n?)+|^.+/gm) ?? [];
  return (
    <div class="prose">
      {blocks.map((block) => (/^ {2}/.test(block) ? <pre>{block}</pre> : <p>{inline(block)}</p>))}
    </div>
  );
}
