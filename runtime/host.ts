/** Everything that the runtime needs from the world. A library that lacks its part of the host is left out. */
export interface Host {
  /** Bytes that the JavaScript heap can still grow by, where the platform tells. */
  availableMemory?(): number;
}
