export const review = "";
