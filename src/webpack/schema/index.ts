// Schema errors, at the line that wrote the value.
export { faultsOf, optionThatHas, type Fault, type Schema } from './faults';
export { describeFault, devServerProblems, hasOption, schemaProblems } from './problems';
export { failsSchema, validate } from './validate';
