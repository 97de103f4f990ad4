export const alerts = "";
