export const upkeep = "";
