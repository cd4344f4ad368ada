import { Command, type ParseOptionsResult } from "commander";

/** Gives the scenario's name back where an option before it has taken it for a value. */
export class Program extends Command {
  override createCommand(name?: string): Command {
    return new Program(name);
  }

  override parseOptions(args: string[]): ParseOptionsResult {
    const parsed = super.parseOptions(args);
    // A name that stands before every option is read by the parent, and does not come this way.
    const lacksName = parsed.operands.length === 0 && this.parent?.args[1]?.startsWith("-");
    return lacksName ? { ...parsed, operands: this.takeBackNames() } : parsed;
  }

  private takeBackNames(): string[] {
    const { realtime, vary = [] } = this.opts<{ realtime?: string | true; vary?: string[] }>();
    if (typeof realtime === "string" && Number.isNaN(Number(realtime))) {
      this.setOptionValue("realtime", true);
      return [realtime];
    }
    const index = vary.findLastIndex((value) => !value.includes("="));
    return index > 0 ? vary.splice(index, 1) : [];
  }
}
