import { closeSync, existsSync, openSync, realpathSync, renameSync, rmSync, statSync, writeSync } from "node:fs";
import { constants } from "node:os";

const unfinished = new Set<string>();

const removeUnfinished = (): void => unfinished.forEach((file) => rmSync(file, { force: true }));
const leave = (signal: NodeJS.Signals): never => process.exit(128 + constants.signals[signal]);

/** Signals are caught only while there is something to remove, since a caught one waits for a busy solver. */
function watchForEnd(listen: "on" | "off"): void {
  process[listen]("exit", removeUnfinished);
  process[listen]("SIGINT", leave);
  process[listen]("SIGTERM", leave);
}

/** Without watching for the end: a signal that is caught just before the watch stops would be lost. */
function tryCreating(path: string): void {
  closeSync(openSync(path, "w"));
  rmSync(path);
}

/** Output that replaces `path` only once it is whole. Whatever is unfinished when the process ends is removed. */
export class AtomicFile {
  private readonly target: string;
  /** Undefined for a device or pipe, which is written in place. */
  private readonly temporary?: string;
  private descriptor?: number;

  constructor(private readonly path: string) {
    const exists = existsSync(path);
    const inPlace = exists && !statSync(path).isFile();
    this.target = exists && !inPlace ? realpathSync(path) : path;
    this.temporary = inPlace ? undefined : `${this.target}.${process.pid}.part`;
    // A path that cannot be written shows now, but nothing lies on the disk until there is something to write.
    this.attempt(() => (this.temporary ? tryCreating(this.temporary) : this.open()));
  }

  /** Appends, or overwrites from byte `position`. */
  write(data: string | Uint8Array, position?: number): void {
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    this.attempt(() => {
      for (let done = 0; done < bytes.length;) {
        done += writeSync(
          this.open(),
          bytes,
          done,
          bytes.length - done,
          position === undefined ? null : position + done,
        );
      }
    });
  }

  commit(): void {
    this.attempt(() => {
      this.open();
      this.close();
      if (this.temporary) renameSync(this.temporary, this.target);
    });
    this.discard();
  }

  discard(): void {
    this.close();
    if (!this.temporary || !unfinished.delete(this.temporary)) return;
    rmSync(this.temporary, { force: true });
    if (unfinished.size === 0) watchForEnd("off");
  }

  private open(): number {
    if (this.descriptor === undefined) {
      if (this.temporary && unfinished.size === 0) watchForEnd("on");
      if (this.temporary) unfinished.add(this.temporary);
      this.descriptor = openSync(this.temporary ?? this.path, "w");
    }
    return this.descriptor;
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const reason = { ENOENT: "its folder does not exist", ENOSPC: "the disk is full", EISDIR: "it is a folder" }[
        code ?? ""
      ];
      throw Object.assign(new Error(`cannot write ${this.path}: ${reason ?? message}`, { cause: error }), { code });
    }
  }
}

export function writeFileAtomically(path: string, data: string | Uint8Array): void {
  const file = new AtomicFile(path);
  try {
    file.write(data);
    file.commit();
  } finally {
    file.discard();
  }
}
