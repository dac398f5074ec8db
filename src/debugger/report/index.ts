// The HTML report. Its page, which runs in the browser, is in page/.
export { renderReport } from './render';
