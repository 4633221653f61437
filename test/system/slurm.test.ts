import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { simulate } from "../../src/campaigns/simulate.js";
import { loadTallies } from "../../src/tallies/load.js";
import { countsOf } from "../sample-here.js";
import { cli, patiently, workspace } from "../workspace.js";

/** Starts a private Slurm, and returns a way to run commands beside it. */
async function startCluster() {
  const state = mkdtempSync(join(tmpdir(), "slurm-"));
  const script = fileURLToPath(new URL("slurm-cluster.sh", import.meta.url));
  const namespaces = ["--net", "--uts", "--pid", "--mount-proc", "--kill-child"];
  const cluster = spawn("unshare", [...namespaces, "bash", script, state], { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(async () => {
    if (cluster.kill("SIGKILL")) await once(cluster, "exit");
    rmSync(state, { recursive: true, force: true, maxRetries: 5 });
  });
  expect(String(await Promise.race([once(cluster.stdout, "data"), once(cluster, "exit")]))).toBe("ready\n");
  const env = { ...process.env, SLURM_CONF: join(state, "slurm.conf") };
  return (...command) =>
    execFileSync("nsenter", ["--target", `${cluster.pid}`, "--net", "--uts", ...command], { env, encoding: "utf8" });
}

test("an array with one task cancelled, submitted again, gives the counts of a local run", async () => {
  const inCluster = await startCluster();
  const folder = workspace();
  const campaign = join(folder, "it's mine.yaml");
  writeFileSync(campaign, "out: tallies\nruns: [{ model: disks, sizes: [4, 16], samples: [1e5, 5e5] }]");
  const submit = (...flags) =>
    inCluster(process.execPath, cli, "campaign", "slurm", campaign, "--tasks", "4", ...flags);
  const queue = (format) =>
    inCluster("squeue", "--noheader", "--array", `--format=${format}`).split("\n").filter(Boolean);

  // The partition is down, so that the queue holds still while it is read.
  const [, job] = /Submitted job (\d+): 4 tasks/.exec(
    submit("--partition", "short", "--account", "physics", "--time", "9"),
  );
  expect(queue("%P %a %l")).toEqual(Array(4).fill("short physics 9:00"));
  expect(submit()).toMatch(/4 tasks are in the queue already/);

  inCluster("scancel", `${job}_1`);
  inCluster("scontrol", "update", "PartitionName=short", "State=UP");
  await vi.waitUntil(() => queue("%K").length === 0, patiently);

  const again = submit();
  expect(again).toMatch(/: 1 tasks/);
  // Cancelled as it runs, the task may or may not have finished. The counts must be right either way.
  await vi.waitUntil(() => !queue("%T").includes("PENDING"), patiently);
  inCluster("scancel", /job (\d+)/.exec(again)[1]);
  await vi.waitUntil(() => queue("%K").length === 0, patiently);

  submit("--wait");
  expect(submit()).toMatch(/Nothing else is missing/);
  const local = [
    ...(await simulate("disks", { sizes: [4], samples: 1e5 })),
    ...(await simulate("disks", { sizes: [16], samples: 5e5 })),
  ];
  expect((await loadTallies(join(folder, "tallies"))).map(countsOf)).toEqual(local.map(countsOf));
});
