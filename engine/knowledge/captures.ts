import type { Capture } from "../contract/groups/upkeep.ts";
import type { Store } from "../store/store.ts";
import type { Table } from "../store/table.ts";

export function capturesOf(store: Store): Table<Capture> {
  return store.table<Capture>("captures");
}
