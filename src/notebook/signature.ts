import { createHmac } from "node:crypto";

/** Signs the header, parent header, metadata and content of a Jupyter message. */
export function signature(key: string, parts: readonly (string | Buffer)[]): string {
  const hash = createHmac("sha256", key);
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}
