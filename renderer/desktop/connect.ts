export function connectDesktop(): void {}
