const BAR_WIDTH = 30;
const REDRAW_MS = 100;

/** A one-line progress bar on standard error. It draws only on a terminal. */
export class ProgressBar {
  private drawnAt = Date.now();
  private isShown = false;

  update(share: number, note: string): void {
    // The time comes first, so that a short run never sets up `process.stderr`.
    if (Math.abs(Date.now() - this.drawnAt) < REDRAW_MS || !process.stderr.isTTY) return;
    this.drawnAt = Date.now();
    this.isShown = true;
    const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    process.stderr.write(`\r\x1b[K${bar} ${Math.floor(share * 100)} %  ${note}`);
  }

  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1b[K");
    this.isShown = false;
  }
}
