/** A folder for the files that peers need, which is gone when the benchmark ends. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

let folder: string | undefined;

export function scratchFile(name: string): string {
  folder ??= folderUntilExit();
  return join(folder, name);
}

function folderUntilExit(): string {
  const made = mkdtempSync(join(tmpdir(), "countermodel-bench-"));
  process.on("exit", () => {
    rmSync(made, { recursive: true });
  });
  return made;
}
