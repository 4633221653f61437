import { parentPort } from "node:worker_threads";
import { resolveModel } from "../models/model.js";
import { runBatch } from "./batch.js";
import type { BatchRequest } from "./pool.js";
import { Sampler } from "./sampler.js";

let sampler: Sampler;

parentPort?.on("message", ({ stream, range }: BatchRequest) => {
  if (stream) sampler = new Sampler({ ...stream, model: resolveModel(stream.model) });
  parentPort?.postMessage(runBatch(sampler, range));
});
