export const settings = "";
