import { type ReactElement, useState } from "react";
import { Bar, BarChart, Tooltip, XAxis, YAxis } from "recharts";
import { type Share, tokensOf } from "../../../engine/contract/charts/metrics.ts";
import { cacheHitsText, compactCount, tokensText } from "../../../engine/contract/charts/words.ts";
import { formatCost, plural } from "../../../engine/contract/format.ts";
import { Button } from "../../ui/button.tsx";
import { Card, type Measure, type Series, Tip } from "./chart-parts.tsx";

const ROW_PX = 28;
const MOST_ROWS = 10;

const SERIES: Record<Measure, (Series & { of(share: Share): number })[]> = {
  cost: [{ name: "Cost", colour: "var(--working)", of: (share) => share.total }],
  tokens: [
    { name: "Cached", colour: "var(--good)", of: (share) => share.cache_read_tokens },
    { name: "In", colour: "var(--working)", of: (share) => Math.max(0, share.input_tokens - share.cache_read_tokens) },
    { name: "Out", colour: "var(--accent)", of: (share) => share.output_tokens },
  ],
};

/** The names and figures are a list beside the bars, so that they can be read without the chart. */
export function SharesChart({
  title,
  shares,
  measure,
}: {
  title: string;
  shares: Share[];
  measure: Measure;
}): ReactElement {
  const [showsAll, setShowsAll] = useState(false);
  const isLong = shares.length > MOST_ROWS;
  const size = measure === "cost" ? (share: Share): number => share.total : tokensOf;
  const shown = isLong && !showsAll ? shares.toSorted((a, b) => size(b) - size(a)).slice(0, MOST_ROWS) : shares;
  const series = SERIES[measure];
  return (
    <Card title={title} legend={series.length > 1 ? series : []}>
      <div className="metrics-shares">
        <ul>
          {shown.map((share) => (
            <li key={share.name} style={{ height: ROW_PX }}>
              <span className="clipped" title={share.name}>
                {share.name}
              </span>
              <span className="figures">{measure === "cost" ? formatCost(share) : compactCount(tokensOf(share))}</span>
            </li>
          ))}
        </ul>
        <div className="metrics-bars" aria-hidden="true">
          <BarChart
            responsive
            width="100%"
            height={shown.length * ROW_PX}
            margin={{ top: 0, right: 0, bottom: 0, left: 0 }}
            layout="vertical"
            data={shown}
            accessibilityLayer={false}
          >
            <XAxis hide type="number" domain={[0, "dataMax"]} />
            <YAxis hide type="category" dataKey="name" />
            <Tooltip
              cursor={false}
              isAnimationActive={false}
              wrapperStyle={{ zIndex: 1 }}
              content={({ payload }) => {
                const share: Share | undefined = payload?.[0]?.payload;
                return share && <Tip title={share.name} lines={detailsOf(share)} />;
              }}
            />
            {series.map(({ name, colour, of }) => (
              <Bar
                key={name}
                name={name}
                dataKey={of}
                stackId="all"
                fill={colour}
                fillOpacity={0.88}
                barSize={10}
                radius={1.5}
                isAnimationActive={false}
              />
            ))}
          </BarChart>
        </div>
      </div>
      {isLong && (
        <Button look="quiet" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? `Show the largest ${MOST_ROWS}` : `Show all ${shares.length}`}
        </Button>
      )}
    </Card>
  );
}

function detailsOf(share: Share): string[] {
  return [
    `${formatCost(share)} · ${plural(share.requests, "request")}`,
    tokensText(share),
    `${cacheHitsText(share)} cache hits`,
  ];
}
