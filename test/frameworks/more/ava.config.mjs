export default { files: ['test/frameworks/more/*.test.mjs'], timeout: '20m', workerThreads: false };
