export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of new Set(warnings)) console.error(`warning: ${warning}`);
}
