/** The outline of a batch in OTLP/JSON. */
import { type Data, DataList, DataStruct } from "@cuekit/core/data/data.js";

/** Each signal's list of resources. */
export const resourceKeys = { traces: "resourceSpans", metrics: "resourceMetrics", logs: "resourceLogs" } as const;

export type ResourceKey = (typeof resourceKeys)[keyof typeof resourceKeys];

export const allResourceKeys: readonly ResourceKey[] = Object.values(resourceKeys);

export function isResourceKey(key: string): key is ResourceKey {
  return allResourceKeys.some((each) => each === key);
}

export function batchOf(key: ResourceKey, resources: readonly Data[]): DataStruct {
  return new DataStruct([key], [new DataList(resources)]);
}

/** The resources under a key, or undefined if it holds anything else. In OTLP/JSON, null is the same as absent. */
export function resourcesOf(batch: DataStruct, key: ResourceKey): readonly Data[] | undefined {
  const list = batch.values[batch.keys.indexOf(key)] ?? null;
  if (list === null) return [];
  return list instanceof DataList && list.items.every((item) => item instanceof DataStruct) ? list.items : undefined;
}
