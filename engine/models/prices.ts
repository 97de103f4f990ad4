import type { ModelEntry } from "./models-file.ts";
import type { Price } from "./provider.ts";

/** From models.json. Cached tokens with no rate of their own are charged as input, so a budget errs on the safe side. */
export function statedPrice(cost: ModelEntry["cost"]): Price | null {
  if (cost?.input === undefined && cost?.output === undefined) return null;
  const { input = 0, output = 0, cacheRead = input, cacheWrite = input } = cost;
  return (usage) => {
    const fresh = Math.max(0, usage.input - usage.cacheRead - usage.cacheWrite);
    return (fresh * input + usage.cacheRead * cacheRead + usage.cacheWrite * cacheWrite + usage.output * output) / 1e6;
  };
}

/** From the price list bundled in @pydantic/genai-prices; nothing is fetched. */
export async function listedPrice(providerId: string, modelId: string): Promise<Price | null> {
  const { calcPrice } = await import("@pydantic/genai-prices");
  if (!calcPrice({ input_tokens: 1 }, modelId, { providerId })) return null;
  return ({ input, output, cacheRead, cacheWrite }) => {
    const usage = {
      input_tokens: Math.max(input, cacheRead + cacheWrite),
      output_tokens: output,
      cache_read_tokens: cacheRead,
      cache_write_tokens: cacheWrite,
    };
    return calcPrice(usage, modelId, { providerId })?.total_price ?? 0;
  };
}
