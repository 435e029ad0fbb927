import { type Fault, InputError, MOST_FAULTS } from "../../errors.js";

/** The faults and warnings of a workbook. Each is told once, and reading goes on after a fault. */
export class Findings {
  readonly faults: Fault[] = [];
  private readonly told = new Set<string>();
  private warnings = 0;

  constructor(private readonly onWarning?: (warning: Fault) => void) {}

  private isNew(place: string, cause: string): boolean {
    return this.told.size < this.told.add(`${place}\n${cause}`).size;
  }

  fault(place: string, cause: string, remedy: string): void {
    if (this.isNew(place, cause) && this.faults.push({ place, cause, remedy }) >= MOST_FAULTS) this.throwFaults();
  }

  warn(place: string, cause: string, remedy: string): void {
    if (this.isNew(place, cause) && ++this.warnings <= MOST_FAULTS) this.onWarning?.({ place, cause, remedy });
  }

  /** Reads one cell. If that throws an input error, it is noted for the cell's place and there is no value. */
  attempt<T>(place: () => string, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const { cause, remedy } of error.faults) this.fault(place(), cause, remedy);
      return undefined;
    }
  }

  throwFaults(): void {
    if (this.faults.length > 0) throw new InputError(this.faults);
  }
}
