export default { files: ['test/browser/*.test.mjs'], timeout: '5m', workerThreads: false };
