/** JCL symbols and system symbols, and their replacement in operands and in-stream data. */
import type { Card, Place } from "../../cards.js";
import type { JobIdentity } from "../../dialect.js";
import { dateParts } from "../dates.js";
import { LIMITS } from "../limits.js";
import { JclError } from "../messages.js";
import { operandEnd, type SourceText } from "../reading/scanner.js";

const REPLACED_IN_APOSTROPHES = /^(PARM|ACCT|AMP|PATH|SUBSYS)(\.[^=]*)?=/;
const SYMBOL = /&&|&([A-Z@#$][A-Z0-9@#$]{0,7})(?![A-Z0-9@#$])(\((-?\d+)(?::(\d+))?\))?(\.?)/g;

/** The symbols of one procedure call. Those of the calling EXEC have replaced the PROC statement's defaults. */
export interface Scope {
  readonly values: Map<string, string>;
  readonly used: Set<string>;
  readonly parent?: Scope;
}

export class Symbols {
  private readonly assigned = new Map<string, string>();
  private readonly exportable = new Set<string>();
  private readonly exported = new Set<string>();
  private systemValues: Map<string, string> | undefined;
  private substitutions = 0;

  constructor(
    private readonly identity: JobIdentity,
    private readonly systemName: string,
    private readonly time: number,
  ) {
    for (const [name, value] of Object.entries(identity.symbols ?? {})) {
      this.export(name);
      this.set(name, value, undefined);
    }
  }

  private get system(): Map<string, string> {
    return (this.systemValues ??= systemSymbols(this.identity, this.systemName, this.time));
  }

  setUser(user: string): void {
    this.system.set("SYSUID", user);
  }

  /** Within a procedure that has the symbol from EXEC or PROC, the new value lasts only for that call. */
  set(name: string, value: string, scope: Scope | undefined): void {
    const holder = holderOf(name, scope);
    holder?.used.add(name);
    (holder && scope ? scope.values : this.assigned).set(name, value);
    if (this.isExportable(name)) this.exported.add(name);
  }

  /** Only values given after the EXPORT statement reach in-stream data. `*` is every symbol. */
  export(name: string): void {
    this.exportable.add(name);
  }

  inOperands(source: SourceText, scope: Scope | undefined, isCondition: boolean): SourceText {
    if (!source.text.includes("&")) return source;
    this.substitutions = 0;
    const replaceable = replaceableOffsets(source.text);
    const origins: number[] = [];
    let text = "";
    let copied = 0;
    const copy = (end: number): void => {
      text += source.text.slice(copied, end);
      while (copied < end) origins.push(copied++);
    };
    const lookUp = (name: string): string | undefined => this.find(name, scope) ?? this.system.get(name);
    for (const found of source.text.matchAll(SYMBOL)) {
      // In &A'&B' the first symbol draws the second along.
      const followsSymbol = copied > 0 && copied === found.index - 1 && source.text[copied] === "'";
      if (!replaceable[found.index] && !followsSymbol) continue;
      copy(found.index);
      text += this.expand(found[0], lookUp, source.placeAt(found.index), []);
      while (origins.length < text.length) origins.push(found.index);
      copied += found[0].length;
    }
    copy(source.text.length);
    if (!isCondition) text = text.slice(0, operandEnd(text, 0, false).end);
    return { text, placeAt: (offset) => source.placeAt(origins[offset] ?? source.text.length) };
  }

  inData(cards: readonly Card[], scope: Scope | undefined, withSystemSymbols: boolean): Card[] {
    const lookUp = (name: string): string | undefined => {
      const isVisible = this.exported.has(name) || (this.isExportable(name) && holderOf(name, scope));
      const value = isVisible ? this.find(name, scope) : undefined;
      return value ?? (withSystemSymbols || name === "SYSUID" ? this.system.get(name) : undefined);
    };
    return cards.map((card) => {
      this.substitutions = 0;
      return card.text.includes("&") ? { ...card, text: this.expand(card.text, lookUp, card, []) } : card;
    });
  }

  private isExportable(name: string): boolean {
    return this.exportable.has(name) || this.exportable.has("*");
  }

  private find(name: string, scope: Scope | undefined): string | undefined {
    const holder = holderOf(name, scope);
    holder?.used.add(name);
    return holder ? holder.values.get(name) : this.assigned.get(name);
  }

  /** A value may hold further symbols. One that has no value, or is `active` already, stays as text. */
  private expand(text: string, lookUp: (name: string) => string | undefined, at: Place, active: string[]): string {
    return text.replace(SYMBOL, (found, name?: string, range = "", from?: string, length?: string, period = "") => {
      const value = name === undefined || active.includes(name) ? undefined : lookUp(name);
      if (name === undefined || value === undefined) return found;
      if (++this.substitutions > LIMITS.substitutionsPerStatement) {
        const message = `symbol expansion is past the limit of ${LIMITS.substitutionsPerStatement} substitutions in one statement`;
        throw new JclError("limit", { file: at.file, line: at.line, column: at.column }, message);
      }
      if (range && length && value === this.system.get(name)) {
        return value.slice(Number(from) > 0 ? Number(from) - 1 : Number(from)).slice(0, Number(length));
      }
      return this.expand(value, lookUp, at, [...active, name]) + (range ? `${range}${period}` : "");
    });
  }
}

function systemSymbols(identity: JobIdentity, systemName: string, time: number): Map<string, string> {
  const { year, month, day, dayOfYear, hour, minute, second, weekday } = dateParts(time);
  const clock = Object.entries({
    YYMMDD: year.slice(2) + month + day,
    HHMMSS: hour + minute + second,
    YR4: year,
    YR2: year.slice(2),
    MON: month,
    DAY: day,
    JDAY: dayOfYear,
    WDAY: weekday.slice(0, 3),
    HR: hour,
    MIN: minute,
    SEC: second,
  });
  return new Map([
    ...clock,
    ...clock.map(([name, value]): [string, string] => [`L${name}`, value]),
    ...Object.entries({ SYSUID: identity.owner, SYSNAME: systemName, SYSJOBID: identity.id }),
    ...Object.entries({ JOBNAME: identity.name, SYSJOBNM: identity.name }),
  ]);
}

function holderOf(name: string, scope: Scope | undefined): Scope | undefined {
  while (scope && !scope.values.has(name)) scope = scope.parent;
  return scope;
}

/** For each offset: whether it is outside apostrophes, or in a parameter that has its symbols replaced there too. */
function replaceableOffsets(text: string): boolean[] {
  const replaceable: boolean[] = [];
  let [quoted, depth, anywhere] = [false, 0, REPLACED_IN_APOSTROPHES.test(text)];
  for (let offset = 0; offset < text.length; offset++) {
    const character = text[offset];
    if (character === "'") quoted = !quoted;
    else if (!quoted && character === "(") depth++;
    else if (!quoted && character === ")") depth--;
    else if (!quoted && character === "," && depth === 0) {
      anywhere = REPLACED_IN_APOSTROPHES.test(text.slice(offset + 1, offset + 20));
    }
    replaceable.push(!quoted || anywhere);
  }
  return replaceable;
}
