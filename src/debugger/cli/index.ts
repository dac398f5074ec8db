// The webpkr command.
export { main } from './main';
