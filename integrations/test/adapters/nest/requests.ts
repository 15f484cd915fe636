export function describeRequests() {}
