import { expect, test } from "vitest";
import { critpoly } from "../workspace.js";

/** The help of a command and of every command under it, found as a user would find them. */
async function helpPages(command = []) {
  const { status, stdout } = await critpoly(".", [...command, "--help"]);
  const listing = /^Commands:\n((?: .*\n)+)/m.exec(stdout)?.[1] ?? "";
  const names = [...listing.matchAll(/^ {2}(\S+)/gm)].map(([, name]) => name).filter((name) => name !== "help");
  const pages = [{ command, status, stdout, isGroup: names.length > 0 }];
  for (const name of names) pages.push(...(await helpPages([...command, name])));
  return pages;
}

const pages = await helpPages();

test("the listing is found, down to subcommands", () => {
  expect(pages.map(({ command }) => command.join(" "))).toEqual(expect.arrayContaining(["run", "kernel install"]));
});

test.each(pages.map((page) => [["critpoly", ...page.command].join(" "), page]))(
  "%s --help has an example, and its flags exist",
  (name, { status, stdout, isGroup }) => {
    expect(status).toBe(0);
    const [usage, examples = ""] = stdout.split(/^Examples?:\n/m);
    expect(examples).toContain(name);
    if (!isGroup) for (const flag of examples.match(/ --[\w-]+/g) ?? []) expect(usage).toContain(flag);
  },
);

test.each([
  [["rnu"], "Did you mean run?"],
  [["run", "--jbos", "2"], "Did you mean --jobs?"],
  [["kernel", "instal"], "Did you mean install?"],
])("%j gets a suggestion in one line", async (args, hint) => {
  const { status, stderr } = await critpoly(".", args);
  expect(status).toBe(2);
  expect(stderr.trim().split("\n")).toEqual([expect.stringContaining(hint)]);
});
