// The part of the engine that needs nothing of Node, for the report's page.
export * from './changes';
export * from './data';
export * from './history';
export * from './instances';
export * from './limits';
export * from './path';
export * from './priority';
export * from './refusal';
export * from './show';
