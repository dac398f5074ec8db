export default { files: ['test/frameworks/*.test.mjs'], timeout: '15m', workerThreads: false, concurrency: 2 };
