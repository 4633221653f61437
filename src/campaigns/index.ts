export { campaignStatus, type JobStatus, runCampaign } from "./campaign.js";
export { type SimulateOptions, simulate } from "./simulate.js";
