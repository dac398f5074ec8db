// Selectors, and the commands that change what they select.
export { overridingSpec } from './definitions';
export { editEach, editOption, insertEach, removeEach, type OptionEdit } from './edits';
export { moveEach } from './move';
export { withPluginClasses } from './plugin-packages';
export { deferredFrom, giveFields, possibleArguments } from './rebuild';
export { select, type Selected } from './select';
export { checkedSelector, kindOf, NoMatch, type Kind, type Selection } from './selector';
export { narrow, widen } from './widen-narrow';
