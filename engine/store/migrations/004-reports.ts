export const reports = "";
