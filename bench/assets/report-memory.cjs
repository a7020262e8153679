// Loaded into kstest by the benchmark. At the exit it writes the most memory that kstest itself held, in KiB.
const { isMainThread } = require('node:worker_threads');

if (isMainThread) {
  process.on('exit', () =>
    require('node:fs').writeFileSync(process.env.BENCH_MEMORY, `${process.resourceUsage().maxRSS}`),
  );
  // Under --watch the benchmark asks how much memory is still in use after a collection.
  if (process.send && globalThis.gc) {
    process.on('message', () => {
      globalThis.gc();
      process.send(process.memoryUsage());
    });
    process.channel.unref();
  }
}
