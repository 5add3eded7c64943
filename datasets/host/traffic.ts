/** All long work reads or writes a site's files, so their traffic shows that it is going on. */
import type { Host, HostFile } from "./host.js";

let watcher: ((bytes: number) => void) | undefined;

/** Is told of each read and write at the sites that this process opens from now on. */
export function watchTraffic(onTraffic: (bytes: number) => void): void {
  watcher = onTraffic;
}

export function watched(host: Host): Host {
  const tell = watcher;
  if (!tell) return host;
  const watch = (file: HostFile): HostFile => ({
    ...file,
    read(buffer, position) {
      tell(buffer.length);
      return file.read(buffer, position);
    },
    readEarlier(buffer, position) {
      const bytes = file.readEarlier?.(buffer, position);
      if (bytes) tell(bytes.length);
      return bytes;
    },
    write(bytes, position) {
      tell(bytes.length);
      file.write(bytes, position);
    },
  });
  return {
    ...host,
    open(name) {
      const file = host.open(name);
      return file && watch(file);
    },
    create: (name) => watch(host.create(name)),
  };
}
