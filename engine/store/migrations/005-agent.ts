export const agent = "";
