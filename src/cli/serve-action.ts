import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, relative } from "node:path";
import { findFile } from "../host/files.js";
import { InputError } from "../schema/errors.js";
import { Library, isWithin, shippedFolder } from "../server/library.js";
import type { Place } from "../server/protocol.js";
import { startServer } from "../server/server.js";
import { wholeNumber } from "./option-values.js";
import { printLines, printWarnings } from "./print.js";

export interface ServeOptions {
  port: string;
  host: string;
  folder?: string;
  maxRuns: string;
}

function locate(file: string, chosenFolder?: string): { folder?: string; initial: Place } {
  if (chosenFolder !== undefined && !(existsSync(chosenFolder) && statSync(chosenFolder).isDirectory()))
    throw new InputError({ message: `--folder ${chosenFolder} is not a folder` });
  const path = realpathSync(findFile(file));
  const shipped = realpathSync(shippedFolder());
  const isShipped = isWithin(shipped, path);
  const folder = chosenFolder === undefined ? (isShipped ? undefined : dirname(path)) : realpathSync(chosenFolder);
  const root = isShipped ? shipped : folder!;
  if (!isWithin(root, path)) throw new InputError({ file, message: `is hidden, or outside the served folder ${root}` });
  const origin = isShipped ? "shipped" : "folder";
  return { folder, initial: { origin, file: relative(root, path).replaceAll("\\", "/") } };
}

export async function serve(file: string, { host, ...options }: ServeOptions): Promise<void> {
  const port = wholeNumber("--port", options.port, 0, 65535);
  const maxRuns = wholeNumber("--max-runs", options.maxRuns, 1, 64);
  if (host === "") throw new InputError({ message: "--host takes an address, such as 127.0.0.1" });
  const { folder, initial } = locate(file, options.folder);
  const library = new Library(folder);
  await library.load({ ...initial, text: library.text(initial), files: [] });
  const { url } = await startServer({ host, port, folder, initial, maxRuns });
  printLines([`The viewer is at ${url}`, "Press Ctrl+C to stop it."]);
  if (!/^(localhost|127\.[\d.]+|::1)$/.test(host))
    printWarnings([`anyone who can reach ${host} can run simulations here, and read the served folder`]);
}
