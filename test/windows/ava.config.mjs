export default { files: ['test/windows/*.test.mjs'], timeout: '15m', workerThreads: false };
